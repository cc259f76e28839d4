using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using SozMap.Contracts;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>An array in a MAT file of version 7.3, which is HDF5 with its dimensions reversed.</summary>
internal sealed class Mat73 : MatValue
{
    private readonly Source source;
    private readonly IH5Object node;
    private readonly Dictionary<string, (Mat73? Value, NativeObjectReference1[]? Elements)> fields = [];

    private Mat73(Source source, IH5Object node)
    {
        (this.source, this.node) = (source, node);

        // HDF5 lets a file point into any other. The library follows such links, and shows them only on members that it hides.
        if (Hidden(node, "Context") != Hidden(source.Root, "Context")
            || (node is NativeDataset dataset && (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Hidden(dataset, "InternalExternalFileList") is not null)))
        {
            throw new InvalidDataException("it points into another file");
        }
    }

    public override long Count => source.Guard(() => node switch
    {
        _ when node.AttributeExists("MATLAB_empty") => 0,
        IH5Group group => group.Children().FirstOrDefault() is IH5Dataset first && IsElementList(first) ? Size(first) : 1,
        IH5Dataset dataset => Size(dataset),
        _ => 0,
    });

    public override string? Text => source.Guard(() => Class(node) != "char" ? null
        : Count is > 0 and <= 4 * Limits.AnnotationCharacters && node is IH5Dataset { Type.Size: 2 } dataset ? new string(MemoryMarshal.Cast<ushort, char>(dataset.Read<ushort[]>())).Trim('\0', ' ')
        : "");

    public static MatValue Open(Draft draft)
    {
        var source = draft.Own(new Source(draft.Path));
        return source.Guard(() => new Mat73(source, source.Root));
    }

    public override double[] Numbers(int most) => source.Guard<double[]>(() =>
        node is not IH5Dataset dataset || Class(node) == "char" || Count is < 1 or > 1024 ? [] : [.. (dataset.Type.Class, dataset.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => dataset.Read<float[]>().Select(value => (double)value),
            (H5DataTypeClass.FixedPoint, 1) => dataset.Read<byte[]>().Select(value => (double)value),
            (H5DataTypeClass.FixedPoint, 2) => dataset.Read<ushort[]>().Select(value => (double)value),
            (H5DataTypeClass.FixedPoint, 4) => dataset.Read<int[]>().Select(value => (double)value),
            (H5DataTypeClass.FixedPoint, 8) => dataset.Read<long[]>().Select(value => (double)value),
            _ => [],
        }]).Take(most).ToArray();

    public override MatValue? Field(string name, int element = 0) => source.Guard(() =>
    {
        if (!fields.TryGetValue(name, out var field) && node is IH5Group group && group.LinkExists(name))
        {
            var child = new Mat73(source, group.Get(name));
            fields[name] = field = child.node is IH5Dataset list && IsElementList(list)
                ? (null, Size(list) <= Limits.Annotations ? list.Read<NativeObjectReference1[]>() : throw new InvalidDataException("a struct in it has an impossible size"))
                : (child, null);
        }
        return field.Elements is { } elements && element < elements.Length ? new Mat73(source, source.Root.Get(elements[element])) : element == 0 ? field.Value : null;
    });

    public override (FrameSamples Samples, Coding Coding) Frames(int channels) => source.Guard(() =>
    {
        if (node is not NativeDataset { Type: { Class: H5DataTypeClass.FloatingPoint, Size: 4 or 8 } } dataset
            || dataset.Space.Dimensions is not { Length: 2 or 3 } dimensions || dimensions[^1] != (ulong)channels || Count == 0 || dimensions[..^2].Any(epochs => epochs > 100_000))
        {
            throw new InvalidDataException("its data is not an array of single or double values with a row for each channel");
        }

        // Deflate packs a thousand to one at best.
        if ((double)Count * dataset.Type.Size > 1100.0 * source.Length)
            throw new InvalidDataException("its data is shorter than it claims");
        var coding = new Coding(NumberKind.Real, dataset.Type.Size);
        var samples = new FrameSamples(coding, channels);
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(byteCount: 64 << 20));
        foreach (var epoch in Enumerable.Range(0, dimensions.Length == 3 ? (int)dimensions[0] : 1))
        {
            samples.Add((long)dimensions[^2], (first, bytes) =>
            {
                ulong[] starts = [(ulong)epoch, (ulong)first, 0], counts = [1, (ulong)(bytes.Length / samples.FrameBytes), (ulong)channels];
                var part = new HyperslabSelection(dimensions.Length, starts[^dimensions.Length..], counts[^dimensions.Length..]);
                if (coding.Bytes == 4)
                    source.Guard(() => dataset.Read<float[]>(access, part, memoryDims: counts[^dimensions.Length..])).CopyTo(MemoryMarshal.Cast<byte, float>(bytes));
                else
                    source.Guard(() => dataset.Read<double[]>(access, part, memoryDims: counts[^dimensions.Length..])).CopyTo(MemoryMarshal.Cast<byte, double>(bytes));
            });
        }
        return (samples, coding);
    });

    private static object? Hidden(object target, string property) =>
        (target.GetType().GetProperty(property, BindingFlags.Instance | BindingFlags.NonPublic) ?? throw new MissingMemberException(target.GetType().Name, property)).GetValue(target);

    private static long Size(IH5Dataset dataset) => (long)Math.Min(dataset.Space.Dimensions.Aggregate(1.0, (product, size) => product * size), 1e15);

    private static string? Class(IH5Object node) => node.AttributeExists("MATLAB_class") ? node.Attribute("MATLAB_class").Read<string>() : null;

    /// <summary>A struct array keeps each field as references, one for each element. A cell array has a class.</summary>
    private static bool IsElementList(IH5Dataset dataset) => dataset.Type.Class == H5DataTypeClass.Reference && Class(dataset) is null;

    /// <summary>The open file. Damage can send the library round in circles, so each question gets a budget of reads and stack.</summary>
    private sealed class Source(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
    {
        private const int ReadsForAQuestion = 2_000_000;
        private readonly Lock gate = new();
        private NativeFile? root;
        private int reads;

        public NativeFile Root => root ??= H5File.Open(this, leaveOpen: true);

        public T Guard<T>(Func<T> question)
        {
            lock (gate)
            {
                try
                {
                    reads = 0;
                    return question();
                }
                catch (Exception error) when (error is not InvalidDataException)
                {
                    // The library throws every kind of exception at damage.
                    throw new InvalidDataException("its HDF5 structure is damaged", error);
                }
            }
        }

        public override int Read(Span<byte> buffer)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return ++reads < ReadsForAQuestion ? base.Read(buffer) : throw new InvalidDataException("its HDF5 structure runs in circles");
        }
    }
}
