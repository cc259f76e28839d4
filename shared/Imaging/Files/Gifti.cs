using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Files;

/// <summary>A surface as GIfTI, in scanner RAS. Only the encoding that is written here is read.</summary>
public static class Gifti
{
    private const string Points = "NIFTI_INTENT_POINTSET";
    private const string Triangles = "NIFTI_INTENT_TRIANGLE";
    private const string Floats = "NIFTI_TYPE_FLOAT32";
    private const string Integers = "NIFTI_TYPE_INT32";

    public static byte[] Write(Surface surface)
    {
        const string Frame =
            "<CoordinateSystemTransformMatrix><DataSpace>NIFTI_XFORM_SCANNER_ANAT</DataSpace><TransformedSpace>NIFTI_XFORM_SCANNER_ANAT</TransformedSpace>"
            + "<MatrixData>1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1</MatrixData></CoordinateSystemTransformMatrix>";
        float[] coordinates =
        [
            .. surface.Vertices.SelectMany(vertex => new[] { (float)vertex.X, (float)vertex.Y, (float)vertex.Z }),
        ];
        return Encoding.UTF8.GetBytes(
            $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <GIFTI Version="1.0" NumberOfDataArrays="2">
            {Element(Points, Floats, Frame, MemoryMarshal.AsBytes(coordinates.AsSpan()))}
            {Element(Triangles, Integers, "", MemoryMarshal.AsBytes(surface.Triangles.AsSpan()))}
            </GIFTI>

            """
        );
    }

    public static Surface Read(byte[] bytes, string name)
    {
        try
        {
            using var reader = XmlReader.Create(
                new MemoryStream(bytes),
                new() { DtdProcessing = DtdProcessing.Ignore }
            );
            var arrays = XDocument.Load(reader).Descendants("DataArray").ToList();
            return FreeSurferSurface.Checked(
                Values<float>(arrays, Points, Floats),
                Values<int>(arrays, Triangles, Integers),
                name
            );
        }
        catch (Exception error)
            when (error is XmlException or FormatException or InvalidDataException or IOException or OverflowException)
        {
            throw new InputException(
                $"{name} is damaged, or is not a surface that SozMap wrote. Run sozmap localize again.",
                error
            );
        }
    }

    private static string Element(string intent, string type, string frame, ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(bytes);
        return $"""
            <DataArray Intent="{intent}" DataType="{type}" ArrayIndexingOrder="RowMajorOrder" Dimensionality="2" Dim0="{bytes.Length
                / 12}" Dim1="3" Encoding="GZipBase64Binary" Endian="LittleEndian" ExternalFileName="" ExternalFileOffset="0">
            {frame}<Data>{Convert.ToBase64String(packed.ToArray())}</Data>
            </DataArray>
            """;
    }

    private static T[] Values<T>(List<XElement> arrays, string intent, string type)
        where T : unmanaged
    {
        (string Name, string Value)[] expected =
        [
            ("Intent", intent),
            ("DataType", type),
            ("ArrayIndexingOrder", "RowMajorOrder"),
            ("Encoding", "GZipBase64Binary"),
            ("Endian", "LittleEndian"),
        ];
        var array = arrays.Find(element => expected.All(pair => element.Attribute(pair.Name)?.Value == pair.Value));
        if ((int?)array?.Attribute("Dim0") is not (> 0 and <= 4 * AnatomyLimits.Vertices and var rows))
            throw new FormatException($"There is no {intent}.");
        var values = GC.AllocateUninitializedArray<T>(3 * rows);
        using var zlib = new ZLibStream(
            new MemoryStream(Convert.FromBase64String(array!.Element("Data")?.Value ?? "")),
            CompressionMode.Decompress
        );
        zlib.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return zlib.ReadByte() < 0 ? values : throw new FormatException($"The {intent} is longer than it claims.");
    }
}
