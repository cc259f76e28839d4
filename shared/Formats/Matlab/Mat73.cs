using System.Runtime.InteropServices;
using SozMap.Contracts;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>An array in a MAT file of version 7.3, which is HDF5 with its dimensions reversed.</summary>
internal sealed class Mat73(HdfObject node) : MatValue
{
    private readonly Dictionary<string, (Mat73? Value, long[]? Elements)> fields = [];
    private long? count;

    public override long Count =>
        count ??=
            node.Attribute("MATLAB_empty") is not null ? 0
            : !node.IsGroup ? node.Count
            : node.Names.Select(node.Member).FirstOrDefault() is { } first && IsElementList(first) ? first.Count
            : 1;

    public override string? Text =>
        !IsText
            ? null
            : new string([.. Values(Limits.AnnotationCharacters).Select(code => (char)code)]).Trim('\0', ' ');

    private bool IsText => node.Attribute("MATLAB_class") == "char";

    public override double[] Numbers(int most) => IsText ? [] : Values(most);

    public override MatValue? Field(string name, int element = 0)
    {
        if (!fields.TryGetValue(name, out var field) && node.IsGroup && node.Member(name) is { } member)
            fields[name] = field = IsElementList(member) ? (null, Addresses(member)) : (new(member), null);
        return field.Elements is { } elements && element < elements.Length ? new Mat73(node.At(elements[element]))
            : element == 0 ? field.Value
            : null;
    }

    public override (FrameSamples Samples, Coding Coding) Frames(int channels)
    {
        if (node.Coding is not { } coding || Count == 0 || node.Dimensions is not [.., var rows] || rows != channels)
            throw new InvalidDataException("its data is not an array with a row for each channel");
        var samples = new FrameSamples(coding, channels);
        var read = node.Bytes(coding.Bytes);
        samples.Add(Count / channels, (first, bytes) => read(first * samples.FrameBytes, bytes));
        return (samples, coding);
    }

    /// <summary>
    /// A struct array keeps each field as references, one for each element. A cell array has a class.
    /// </summary>
    private static bool IsElementList(HdfObject member) =>
        member.HoldsReferences && member.Attribute("MATLAB_class") is null;

    private static long[] Addresses(HdfObject list)
    {
        var addresses =
            list.Count <= Limits.Annotations
                ? new long[list.Count]
                : throw new InvalidDataException("a struct in it has an impossible size");
        list.Bytes(sizeof(long))(0, MemoryMarshal.AsBytes(addresses.AsSpan()));
        return addresses;
    }

    private double[] Values(int most)
    {
        if (node.Coding is not { } coding || Count == 0)
            return [];
        var bytes = new byte[Math.Min(Count, most) * coding.Bytes];
        node.Bytes(coding.Bytes)(0, bytes);
        return coding.Values(bytes);
    }
}
