using System.Runtime.CompilerServices;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>
/// A file as PureHDF reads it. That library trusts what it reads, so this stream ends a walk that damage has sent in a
/// circle, or outside the file.
/// </summary>
internal sealed class HdfStream(BinaryFile file) : Stream
{
    private const int PageBytes = 4096;
    private const long MostReads = 20_000_000;
    private readonly byte[] page = new byte[PageBytes];
    private long pageOffset;
    private int pageLength;

    /// <summary>Since the caller last set it to 0.</summary>
    public long Reads { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (++Reads > MostReads || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new InvalidDataException("its HDF5 structure runs in a circle");
        if (Position < 0 || Position > Length - buffer.Length)
            throw new InvalidDataException("it is cut off, or its HDF5 structure points outside it");
        if (buffer.Length > PageBytes)
        {
            file.Read(Position, buffer);
        }
        else
        {
            if (Position < pageOffset || Position + buffer.Length > pageOffset + pageLength)
            {
                pageOffset = Position;
                pageLength = (int)Math.Min(PageBytes, Length - Position);
                file.Read(pageOffset, page.AsSpan(0, pageLength));
            }
            page.AsSpan((int)(Position - pageOffset), buffer.Length).CopyTo(buffer);
        }
        Position += buffer.Length;
        return buffer.Length;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
