using System.Text.Json;
using SozMap.Contracts;

namespace SozMap.Reporting.Parts.Validations;

/// <summary>The provenance.json of a command that reads tables and no recording.</summary>
internal static class TableProvenance
{
    private static readonly JsonSerializerOptions Indented = new(Json.Options)
    {
        WriteIndented = true,
        NewLine = "\n",
        IgnoreReadOnlyProperties = false,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Of<TSettings>(
        string finding,
        TSettings settings,
        IReadOnlyList<string> warnings,
        bool simulated = false
    ) =>
        [
            .. JsonSerializer.SerializeToUtf8Bytes(
                new
                {
                    Program = "SozMap",
                    Product.Version,
                    Simulated = simulated,
                    Finding = finding,
                    Warnings = warnings.Select(CommandLineWording.Of).ToList(),
                    Settings = settings,
                },
                Indented
            ),
            (byte)'\n',
        ];
}
