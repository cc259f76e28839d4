using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts;

namespace SozMap.Hosting;

public enum Port
{
    /// <summary>gRPC, for sites.</summary>
    Api,

    /// <summary>Whatever <see cref="IServiceModule.MapServer"/> maps.</summary>
    Web,
    Health,
}

/// <summary>
/// A server's listening sockets. Each has a pipeline of its own, so that one's routes and guards never reach another.
/// </summary>
public sealed class Ports(ServerOptions options)
{
    private readonly Dictionary<Port, (Uri Asked, ListenOptions Socket)> open = [];

    /// <summary>Answers one port from a pipeline that runs before the web app's.</summary>
    public static void Serve(IServiceCollection services, Port port, Action<IApplicationBuilder> pipeline) =>
        services.AddSingleton<IStartupFilter>(new Branch(port, pipeline));

    /// <summary>
    /// Where a started server listens, with the number that it got for port 0. Null when it has no such port.
    /// </summary>
    public Uri? AddressOf(Port port) =>
        open.TryGetValue(port, out var found)
            ? new UriBuilder(found.Asked) { Port = found.Socket.IPEndPoint!.Port }.Uri
            : null;

    internal void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;

        // A whole piece fits in flight, so a distant site is not held to one window a round trip.
        kestrel.Limits.Http2.InitialStreamWindowSize = 3 << 20;
        kestrel.Limits.Http2.InitialConnectionWindowSize = 6 << 20;
        kestrel.Limits.Http2.MaxFrameSize = 1 << 18;
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
        Listen(kestrel, Port.Api, options.Api);
        Listen(kestrel, Port.Web, options.Web);
        Listen(kestrel, Port.Health, options.Health);
    }

    private void Listen(KestrelServerOptions kestrel, Port port, Uri? address)
    {
        if (address is null)
            return;
        kestrel.Listen(
            IPAddress.TryParse(address.DnsSafeHost, out var host) ? host : IPAddress.Loopback,
            address.Port,
            socket =>
            {
                var secure = address.Scheme == Uri.UriSchemeHttps;
                open[port] = (address, socket);
                socket.Protocols =
                    port == Port.Api ? HttpProtocols.Http2
                    : secure ? HttpProtocols.Http1AndHttp2
                    : HttpProtocols.Http1;
                socket.Use(next =>
                    connection =>
                    {
                        connection.Features.Set(new Arrival(port));
                        return next(connection);
                    }
                );
                if (secure)
                    socket.UseHttps(Certificate());
            }
        );
    }

    private HttpsConnectionAdapterOptions Certificate()
    {
        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(options.TlsCertificate!);
            using var pem = X509Certificate2.CreateFromPemFile(options.TlsCertificate!, options.TlsKey);

            // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
            return new()
            {
                ServerCertificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"{options.TlsCertificate} and {options.TlsKey} are not a PEM certificate and its "
                    + $"unencrypted key: {error.Message}"
            );
        }
    }

    private sealed record Arrival(Port Port);

    private sealed class Branch(Port port, Action<IApplicationBuilder> pipeline) : IStartupFilter
    {
        public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
            app =>
            {
                app.MapWhen(context => context.Features.Get<Arrival>()?.Port == port, pipeline);
                next(app);
            };
    }
}
