using System.Collections.Concurrent;
using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Access;

/// <summary>A laptop's keys, so that its sessions end with its server.</summary>
internal sealed class CookieKeysInMemory : IXmlRepository
{
    private readonly ConcurrentQueue<XElement> keys = [];

    public IReadOnlyCollection<XElement> GetAllElements() => [.. keys];

    public void StoreElement(XElement element, string friendlyName) => keys.Enqueue(element);
}

/// <summary>
/// Replicas share their keys, so that a session holds on any of them and over a restart. The calls block because the
/// interface is synchronous.
/// </summary>
internal sealed class CookieKeysInStore(IArtefactStore store) : IXmlRepository
{
    private const string Prefix = "_web/cookie-keys/";

    public IReadOnlyCollection<XElement> GetAllElements() =>
        [.. store.KeysAsync(Prefix, default).ToBlockingEnumerable().Select(Read)];

    public void StoreElement(XElement element, string friendlyName)
    {
        var bytes = Encoding.UTF8.GetBytes(element.ToString());
        store.PutAsync(Prefix + Json.Digest(friendlyName), bytes, default).GetAwaiter().GetResult();
    }

    private XElement Read(string key)
    {
        var bytes = store.GetAsync(key, default).GetAwaiter().GetResult()!;
        return XElement.Parse(Encoding.UTF8.GetString(bytes));
    }
}
