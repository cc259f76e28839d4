using System.Xml.Linq;
using SozMap.Formats;
using SozMap.Simulation;

namespace SozMap.Reporting.Tests.Results;

public class HeadlineTests
{
    [Theory]
    [InlineData(
        false,
        "The seizure and interictal activity together point to",
        "Seizures and interictal events both mark A"
    )]
    [InlineData(
        true,
        "The seizure and interictal activity disagree. Their combined score points to",
        "The markers disagree: seizures mark A"
    )]
    public async Task The_headline_claims_agreement_only_where_the_markers_agree(
        bool elsewhere,
        string headline,
        string keyPoint
    )
    {
        using var folder = new ScratchFolder();
        Write(
            folder["seizure.edf"],
            new()
            {
                Seconds = 150,
                SeizureSeconds = 90,
                Activity = 0,
            }
        );
        Write(folder["rest.edf"], new() { Seed = 2 });
        if (elsewhere)
            SwapElectrodes(folder["rest.edf"], (byte)'A', (byte)'D');

        var outcome = await Sozmap.RunAsync(
            "analyze",
            folder["seizure.edf"],
            folder["rest.edf"],
            "--out",
            folder["out"]
        );
        Assert.True(outcome.Code == 0, outcome.Errors);
        var page = XDocument.Load(folder["out/report.html"]);
        Assert.Contains(keyPoint, page.Root.Value);
        Assert.StartsWith(headline, page.Descendants("h1").Single().Value);
        Assert.Contains(headline, outcome.Output);
    }

    private static void Write(string path, Scenario scenario)
    {
        using var patient = new SimulatedPatient(scenario);
        EdfWriter.Write(path, patient, new());
    }

    /// <summary>EDF's labels follow the first 256 bytes, and have 16 each.</summary>
    private static void SwapElectrodes(string path, byte one, byte other)
    {
        var bytes = File.ReadAllBytes(path);
        for (var at = 256; char.IsAsciiDigit((char)bytes[at + 1]); at += 16)
            bytes[at] =
                bytes[at] == one ? other
                : bytes[at] == other ? one
                : bytes[at];
        File.WriteAllBytes(path, bytes);
    }
}
