using System.Runtime.InteropServices;
using System.Text;

namespace SozMap.Formats.Matlab;

/// <summary>An array of structs, as rows of values in the order of the fields.</summary>
public sealed record MatStructs(IReadOnlyList<string> Fields, IReadOnlyList<object?[]> Rows)
{
    public static MatStructs One(params (string Field, object? Value)[] fields) =>
        new(
            [.. fields.Select(field => field.Field)],
            [
                [.. fields.Select(field => field.Value)],
            ]
        );
}

/// <summary>Complex single-precision values, with the first dimension running fastest.</summary>
public sealed record MatComplex(int[] Dimensions, float[] Real, float[] Imaginary);

/// <summary>Writes uncompressed MAT files of version 5, to a stream that can seek.</summary>
public static class MatWriter
{
    /// <summary>
    /// A value is null (empty), a number, doubles, a string, strings (a cell array), <see cref="MatStructs"/> or
    /// <see cref="MatComplex"/>.
    /// </summary>
    public static void Write(Stream stream, params (string Name, object? Value)[] variables)
    {
        stream.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by SozMap".PadRight(116)));
        stream.Write([0, 0, 0, 0, 0, 0, 0, 0, 0, 1, (byte)'I', (byte)'M']);
        foreach (var (name, value) in variables)
        {
            // Small arrays are put together in memory, because each needs its length filled in afterwards.
            var target = value is MatComplex ? stream : new MemoryStream();
            Array(target, name, value);
            if (target != stream)
                ((MemoryStream)target).WriteTo(stream);
        }
    }

    private static void Array(Stream stream, string name, object? value)
    {
        var start = stream.Position;
        stream.Write(new byte[8]);
        switch (value is int or long ? Convert.ToDouble(value, null) : value)
        {
            case null:
                Begin(6, 0, 0);
                Element<double>(stream, 9, []);
                break;
            case double number:
                Begin(6, 1, 1);
                Element(stream, 9, [number]);
                break;
            case double[] numbers:
                Begin(6, 1, numbers.Length);
                Element<double>(stream, 9, numbers);
                break;
            case string text:
                // SciPy counts a pair of surrogates as one character and MATLAB as two.
                Begin(4, Math.Min(1, text.Length), text.Length);
                Element<char>(stream, 17, [.. text.Select(character => char.IsSurrogate(character) ? '?' : character)]);
                break;
            case string[] texts:
                Begin(1, 1, texts.Length);
                System.Array.ForEach(texts, text => Array(stream, "", text));
                break;
            case MatComplex complex:
                Begin(7 | 0x800, complex.Dimensions);
                Element<float>(stream, 7, complex.Real);
                Element<float>(stream, 7, complex.Imaginary);
                break;
            case MatStructs structs:
                Begin(2, Math.Min(1, structs.Rows.Count), structs.Rows.Count);
                stream.Write([5, 0, 4, 0, 32, 0, 0, 0]);
                Element<byte>(
                    stream,
                    1,
                    Encoding.ASCII.GetBytes(string.Concat(structs.Fields.Select(field => field.PadRight(32, '\0'))))
                );
                foreach (var cell in structs.Rows.SelectMany(row => row))
                    Array(stream, "", cell);
                break;
            default:
                throw new ArgumentException($"A MAT file cannot hold a {value?.GetType().Name}.", nameof(value));
        }
        var end = stream.Position;
        stream.Position = start;
        stream.Write(MemoryMarshal.AsBytes<uint>([14, checked((uint)(end - start - 8))]));
        stream.Position = end;

        void Begin(int kind, params int[] dimensions)
        {
            Element(stream, 6, [kind, 0]);
            Element<int>(stream, 5, dimensions);
            Element<byte>(stream, 1, Encoding.ASCII.GetBytes(name));
        }
    }

    private static void Element<T>(Stream stream, int type, ReadOnlySpan<T> values)
        where T : struct
    {
        var bytes = MemoryMarshal.AsBytes(values);
        stream.Write(MemoryMarshal.AsBytes<int>([type, bytes.Length]));
        stream.Write(bytes);
        stream.Write(new byte[-bytes.Length & 7]);
    }
}
