using SozMap.Formats.Reading;

namespace SozMap.Formats.Fif;

/// <summary>A tag, and the innermost block that holds it.</summary>
internal readonly record struct FifTag(int Block, int Kind, int Type, long Offset, int Size);

/// <summary>
/// FIF's chain of tags, and the numbers that MNE's documentation of the format gives to blocks and kinds.
/// </summary>
internal static class FifTags
{
    public const int InfoBlock = 101;
    public const int SubjectBlock = 106;
    public const int LongNameBlock = 113;
    public const int ReferenceBlock = 118;
    public const int BadChannelsBlock = 359;
    public const int AnnotationsBlock = 3810;

    public const int BlockStart = 104;
    public const int BlockEnd = 105;
    public const int ReferenceRole = 115;
    public const int ReferenceName = 118;
    public const int Rate = 201;
    public const int Channel = 203;
    public const int Date = 204;
    public const int Comment = 206;
    public const int FirstSample = 208;
    public const int Mains = 235;
    public const int LongName = 258;
    public const int Buffer = 300;
    public const int Skip = 301;
    public const int FirstName = 401;
    public const int LastName = 403;
    public const int BirthDay = 404;
    public const int HospitalId = 410;
    public const int NameList = 3507;
    public const int Onsets = 3568;
    public const int Ends = 3569;

    private const int HeadBytes = 16;
    private const int TypeAt = 4;
    private const int SizeAt = 8;
    private const int NextAt = 12;
    private const int MostTags = 5_000_000;

    public static bool IsData(int block) => block is 102 or 112 or 119;

    /// <summary>The last tag of a cut-off file may reach past its end.</summary>
    public static IEnumerable<FifTag> Walk(HeaderReader file)
    {
        Stack<int> blocks = [];
        for (long at = 0, count = 0; at + HeadBytes <= file.File.Length; count++)
        {
            var kind = file.I32(at);
            var type = file.I32(at + TypeAt);
            var size = file.I32(at + SizeAt);
            var next = file.I32(at + NextAt);
            if (size < 0 || (next > 0 && next <= at) || count > MostTags)
                throw new InvalidDataException("its chain of tags is broken");
            if (kind == BlockStart && at + HeadBytes + sizeof(int) <= file.File.Length)
                blocks.Push(file.I32(at + HeadBytes));
            yield return new(blocks.TryPeek(out var block) ? block : 0, kind, type, at + HeadBytes, size);
            if (kind == BlockEnd)
                blocks.TryPop(out _);
            at =
                next < 0 ? file.File.Length
                : next > 0 ? next
                : at + HeadBytes + size;
        }
    }
}
