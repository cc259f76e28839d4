using System.Security.Cryptography;
using System.Text;
using static SozMap.Formats.Mef.MefLayout;

namespace SozMap.Formats.Mef;

/// <summary>
/// What a password opens. The first level's opens the signal, and the second level's the subject and notes too.
/// </summary>
internal sealed class MefKeys
{
    private const int KeyBytes = 16;
    private readonly byte[]? first;
    private readonly byte[]? second;

    /// <param name="header">Of any file of the session.</param>
    /// <param name="password">Of either level.</param>
    public MefKeys(ReadOnlySpan<byte> header, string? password)
    {
        if (password is null)
            return;
        var key = KeyOf(password);
        var firstCheck = header.Slice(Header.FirstKeyCheck, KeyBytes);

        // The second level's check hides the first level's key.
        var hidden = Digest(key);
        for (var index = 0; index < KeyBytes; index++)
            hidden[index] ^= header[Header.SecondKeyCheck + index];
        if (firstCheck.SequenceEqual(Digest(hidden)))
        {
            first = hidden;
            second = key;
        }
        else if (firstCheck.SequenceEqual(Digest(key)))
        {
            first = key;
        }
    }

    /// <summary>Decrypts in place. A level of 0 or less is plain already. False if the key is not known.</summary>
    public bool TryOpen(sbyte level, Span<byte> bytes)
    {
        if (level <= 0)
            return true;
        if ((level == 1 ? first : second) is not { } key)
            return false;
        if (bytes.Length % KeyBytes != 0)
            throw new InvalidDataException("an encrypted part has an impossible length");
        using var aes = Aes.Create();
        aes.Key = key;
        aes.DecryptEcb(bytes, PaddingMode.None).CopyTo(bytes);
        return true;
    }

    private static byte[] Digest(byte[] key) => SHA256.HashData(key)[..KeyBytes];

    /// <summary>The last byte of each character in UTF-8, padded with zeros.</summary>
    private static byte[] KeyOf(string password)
    {
        var key = new byte[KeyBytes];
        foreach (var (index, character) in password.EnumerateRunes().Take(KeyBytes).Index())
            key[index] = Encoding.UTF8.GetBytes(character.ToString())[^1];
        return key;
    }
}
