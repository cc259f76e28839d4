using System.IO.Compression;
using System.Text.Json;
using Google.Protobuf;
using SozMap.Contracts;

namespace SozMap.Api;

/// <summary>The API's limits, and its compressed JSON fields.</summary>
public static class Wire
{
    /// <summary>The largest message. A piece is about 2 MB; the rest is room for a long list of recordings.</summary>
    public const int MessageBytes = 8 << 20;

    /// <summary>The most that one JSON field may unpack to.</summary>
    public const int JsonBytes = 64 << 20;

    /// <summary>Small enough to stay off the large-object heap.</summary>
    public const int ChunkBytes = 64 << 10;

    public const long ImageBytes = Limits.ImageBytes;

    /// <summary>A missing value is refused here, not found later by a worker.</summary>
    private static readonly JsonSerializerOptions Strict = new(Json.Options)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static ByteString Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(Json.ToBytes(value));
        return UnsafeByteOperations.UnsafeWrap(packed.ToArray());
    }

    public static T Unpack<T>(ByteString packed, string field)
    {
        try
        {
            using var gzip = new GZipStream(new MemoryStream(packed.ToByteArray()), CompressionMode.Decompress);
            using var json = new MemoryStream();
            var buffer = new byte[ChunkBytes];
            for (int count; (count = gzip.Read(buffer)) > 0; json.Write(buffer, 0, count))
            {
                if (json.Length + count > JsonBytes)
                    throw new InputException(
                        $"{field} unpacks to more than {JsonBytes >> 20} MB. "
                            + "Send fewer recordings or annotations at a time."
                    );
            }
            return JsonSerializer.Deserialize<T>(json.GetBuffer().AsSpan(0, (int)json.Length), Strict)
                ?? throw new JsonException("It is null.");
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new InputException(
                $"{field} is not the gzip-compressed JSON that this server expects: "
                    + $"{error.Message} Use the same version of SozMap as the server."
            );
        }
    }
}
