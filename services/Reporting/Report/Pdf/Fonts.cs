using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.WPFonts;

namespace SozMap.Reporting.Pdf;

/// <summary>
/// The machine's Liberation Sans or Arial, whose widths the figures are laid out for; else the font that PDFsharp
/// carries.
/// </summary>
internal sealed class Fonts : IFontResolver
{
    private const string Bold = "bold";
    private static readonly Dictionary<(double, bool), XFont> Made = [];

    private static readonly (string Regular, string Bold)[] Candidates =
    [
        ("LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf"),
        ("Arial.ttf", "Arial Bold.ttf"),
        ("arial.ttf", "arialbd.ttf"),
    ];

    private readonly (string Regular, string Bold)? files = Find();

    public static XFont Of(double points, bool bold)
    {
        GlobalFontSettings.FontResolver ??= new Fonts();
        if (!Made.TryGetValue((points, bold), out var font))
            Made[(points, bold)] = font = new(
                "report",
                points,
                bold ? XFontStyleEx.Bold : XFontStyleEx.Regular,
                new(PdfSharp.Pdf.PdfFontEncoding.Unicode)
            );
        return font;
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(bold ? Bold : "regular");

    public byte[] GetFont(string faceName) =>
        (files, faceName == Bold) switch
        {
            ({ } found, var bold) => File.ReadAllBytes(bold ? found.Bold : found.Regular),
            (_, true) => FontDataHelper.SegoeWPBold,
            _ => FontDataHelper.SegoeWP,
        };

    private static (string, string)? Find()
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 };
        string[] folders =
        [
            "/usr/share/fonts",
            "/System/Library/Fonts",
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
        ];
        foreach (var (regular, bold) in Candidates)
        {
            foreach (
                var path in folders
                    .Where(Directory.Exists)
                    .SelectMany(folder => Directory.EnumerateFiles(folder, regular, options))
                    .Order(StringComparer.Ordinal)
            )
            {
                if (Path.Combine(Path.GetDirectoryName(path)!, bold) is var boldPath && File.Exists(boldPath))
                    return (path, boldPath);
            }
        }
        return null;
    }
}
