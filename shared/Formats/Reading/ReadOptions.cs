using System.Globalization;
using SozMap.Contracts;

namespace SozMap.Formats.Reading;

/// <summary>
/// What a site knows of its files. It comes from the environment, so that it is never stored or sent.
/// </summary>
internal sealed class ReadOptions
{
    public const string CodePageVariable = "SOZMAP_CODE_PAGE";
    public const string MefPasswordVariable = "SOZMAP_MEF_PASSWORD";

    /// <summary>Of text that is not UTF-8. It is guessed when null.</summary>
    public int? CodePage { get; init; }

    public string? MefPassword { get; init; }

    public static ReadOptions FromEnvironment() =>
        new() { CodePage = CodePageOf(Variable(CodePageVariable)), MefPassword = Variable(MefPasswordVariable) };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;

    private static int? CodePageOf(string? text)
    {
        if (text is null)
            return null;
        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        return isNumber && number is > 0 and <= ushort.MaxValue && Text.CodePage(number).CodePage == number
            ? number
            : throw new InputException(
                $"{CodePageVariable} is '{Wording.Short(text)}'. Give a Windows code page's number, such as 1250."
            );
    }
}
