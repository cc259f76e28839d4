using UglyToad.PdfPig;

namespace SozMap.Web.Tests.Support;

internal static class Pdfs
{
    /// <summary>As another PDF library reads it.</summary>
    public static string Text(byte[] pdf)
    {
        using var document = PdfDocument.Open(pdf);
        return string.Join(' ', document.GetPages().SelectMany(page => page.GetWords()).Select(word => word.Text));
    }
}
