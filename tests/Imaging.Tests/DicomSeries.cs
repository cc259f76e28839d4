using System.Text;
using SozMap.Contracts.Anatomy;

namespace SozMap.Imaging.Tests;

public enum DicomSyntax
{
    Explicit,
    Implicit,
    BigEndian,
    RunLength,
}

/// <summary>Writes a simulated CT whose value is a known function of the place in DICOM's LPS.</summary>
internal sealed record DicomSeries
{
    public const int Columns = 20;
    public const int Rows = 24;

    public double TiltDegrees { get; init; }

    public double[] TableMm { get; init; } = [0, 2, 4, 6, 8, 10, 12, 14];

    public bool Descending { get; init; }

    public DicomSyntax Syntax { get; init; }

    public string Series { get; init; } = "3";

    public string ImageType { get; init; } = @"ORIGINAL\PRIMARY\AXIAL";

    private Point3 Down => new(0, double.CosPi(TiltDegrees / 180), -double.SinPi(TiltDegrees / 180));

    /// <summary>It is linear, so interpolation keeps it, and a slip of a millimetre changes it by 10 or more.</summary>
    public static double ValueAt(Point3 lps) => (10 * lps.X) + (23 * lps.Y) + (37 * lps.Z);

    public Point3 Lps(int column, int row, int slice) =>
        new Point3(-12 + (1.25 * column), -9, 5 + TableMm[slice]) + (Down * row);

    public void Write(string folder)
    {
        Directory.CreateDirectory(folder);
        for (var slice = 0; slice < TableMm.Length; slice++)
        {
            var number = Descending ? TableMm.Length - slice : slice + 1;
            File.WriteAllBytes(Path.Combine(folder, $"{Series}-{TiltDegrees}-{number}"), Bytes(slice, number));
        }
    }

    public byte[] Bytes(int slice, int number)
    {
        var syntax = new[] { "", ".1", ".2", ".5" }[
            Syntax switch
            {
                DicomSyntax.Implicit => 0,
                DicomSyntax.Explicit => 1,
                _ => (int)Syntax,
            }
        ];
        var corner = Lps(0, 0, slice);
        var intercept = -1024 - slice;
        var stored = Enumerable
            .Range(0, Columns * Rows)
            .Select(pixel => (int)Math.Round(ValueAt(Lps(pixel % Columns, pixel / Columns, slice))) - intercept)
            .ToList();
        byte[] decoy = [.. Marker(0xE000, uint.MaxValue), .. Text(0x20, 0x32, "DS", @"9\9\9"), .. Marker(0xE00D, 0)];
        return
        [
            .. new byte[128],
            .. "DICM"u8,
            .. new DicomSeries().Text(2, 0x10, "UI", "1.2.840.10008.1.2" + syntax),
            .. Text(8, 8, "CS", ImageType),
            .. Text(8, 0x18, "UI", $"1.{Series}.{TiltDegrees}.{number}"),
            .. Text(0x20, 0xE, "UI", $"1.{Series}"),
            .. Text(0x20, 0x11, "IS", Series),
            .. Text(0x20, 0x13, "IS", $"{number}"),
            .. Text(0x20, 0x32, "DS", $@"{corner.X:F3}\{corner.Y:F3}\{corner.Z:F3}"),
            .. Text(0x20, 0x37, "DS", $@"1\0\0\0\{Down.Y:F6}\{Down.Z:F6}"),
            .. Head(0x21, 0x1001, "SQ", uint.MaxValue),
            .. decoy,
            .. Marker(0xE0DD, 0),
            .. Whole(2, 1),
            .. Whole(0x10, Rows),
            .. Whole(0x11, Columns),
            .. Text(0x28, 0x30, "DS", @"1\1.25"),
            .. Whole(0x100, 16),
            .. Whole(0x101, 16),
            .. Whole(0x103, 1),
            .. Text(0x28, 0x1052, "DS", $"{intercept}"),
            .. Text(0x28, 0x1053, "DS", "1"),
            .. Syntax == DicomSyntax.RunLength
                ? RunLength(stored)
                : [.. Head(0x7FE0, 0x10, "OW", 2 * Columns * Rows), .. stored.SelectMany(value => Number(value, 2))],
        ];
    }

    /// <summary>The high and the low bytes, each in literal runs of a row (PS3.5, annex G).</summary>
    private byte[] RunLength(List<int> stored)
    {
        byte[] Segment(int shift) =>
            [
                .. stored
                    .Chunk(Columns)
                    .SelectMany(row => row.Select(value => (byte)(value >> shift)).Prepend<byte>(Columns - 1)),
            ];
        byte[] frame =
        [
            .. Number(2, 4),
            .. Number(64, 4),
            .. Number(64 + Segment(8).Length, 4),
            .. new byte[52],
            .. Segment(8),
            .. Segment(0),
        ];
        return
        [
            .. Head(0x7FE0, 0x10, "OB", uint.MaxValue),
            .. Marker(0xE000, 0),
            .. Marker(0xE000, frame.Length),
            .. frame,
            .. Marker(0xE0DD, 0),
        ];
    }

    private byte[] Number(long value, int size)
    {
        var bytes = BitConverter.GetBytes(value)[..size];
        if (Syntax == DicomSyntax.BigEndian)
            Array.Reverse(bytes);
        return bytes;
    }

    private byte[] Marker(int element, long length) =>
        [.. Number(0xFFFE, 2), .. Number(element, 2), .. Number(length, 4)];

    private byte[] Head(int group, int element, string type, long length)
    {
        byte[] tag = [.. Number(group, 2), .. Number(element, 2)];
        return Syntax == DicomSyntax.Implicit ? [.. tag, .. Number(length, 4)]
            : type is "SQ" or "OB" or "OW" ? [.. tag, .. Encoding.ASCII.GetBytes(type), 0, 0, .. Number(length, 4)]
            : [.. tag, .. Encoding.ASCII.GetBytes(type), .. Number(length, 2)];
    }

    private byte[] Whole(int element, int value) => [.. Head(0x28, element, "US", 2), .. Number(value, 2)];

    private byte[] Text(int group, int element, string type, string text)
    {
        var value = Encoding.ASCII.GetBytes(text.Length % 2 == 0 ? text : text + (type == "UI" ? '\0' : ' '));
        return [.. Head(group, element, type, value.Length), .. value];
    }
}
