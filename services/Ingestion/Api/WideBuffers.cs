using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace SozMap.Ingestion.Api;

/// <summary>Kestrel's own buffers have 4 kB, which makes a piece cost five hundred reads from its socket.</summary>
internal sealed class WideBuffers : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int Bytes = 64 << 10;

    public override int MaxBufferSize => Bytes;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => Shared.Rent(Bytes);

    protected override void Dispose(bool disposing) { }
}
