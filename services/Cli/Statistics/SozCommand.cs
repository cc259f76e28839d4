using System.CommandLine;
using SozMap.Contracts;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.Exports.Cohorts;
using SozMap.Formats;
using SozMap.Methods;
using SozMap.Reporting.Parts.Validations;
using SozMap.SozStatistics.Methods;
using SozMap.Tables;

namespace SozMap.Cli.Statistics;

internal static class SozCommand
{
    public static Command Create()
    {
        var table = new Argument<string>("TABLE") { Description = "A table with the columns channel and rate." };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for areas.tsv and the report.",
            HelpName = "DIR",
            Required = true,
        };
        var soz = new Option<string[]>("--soz")
        {
            Description = "The clinicians' channels or contacts, or a file of them, to score against.",
            HelpName = "A,B",
        };
        var resected = new Option<string[]>("--resected")
        {
            Description = "The resected channels or contacts, or a file of them, to score against.",
            HelpName = "A,B",
        };
        var settings = SettingsOption();
        var command = new Command("soz", "Applies the five area rules to a table of rates.")
        {
            table,
            folder,
            soz,
            resected,
            settings,
        };
        command.SetAction(
            (call, _) =>
                RunAsync(
                    call.GetRequiredValue(table),
                    call.GetRequiredValue(folder),
                    call.GetValue(soz) ?? [],
                    call.GetValue(resected) ?? [],
                    call.GetValue(settings)
                )
        );
        return command;
    }

    public static Option<string> SettingsOption() =>
        new("--settings")
        {
            Description = "A settings file, as for analyze. The area rules are under statistics.areas.",
            HelpName = "FILE",
        };

    public static StatisticsSettings ReadSettings(string? path) => ReadAllSettings(path).Statistics;

    public static AnalysisSettings ReadAllSettings(string? path)
    {
        var settings = path is null ? new() : SettingsFile.Read<AnalysisSettings>(path);
        settings.Validate();
        return settings;
    }

    private static async Task RunAsync(
        string path,
        string folder,
        string[] soz,
        string[] resected,
        string? settingsPath
    )
    {
        var settings = ReadSettings(settingsPath);
        var rows = Columns.WithRows(Table.Read(path, Columns.Channel, Columns.Rate)).Rows;
        var channels = Columns.ChannelsOf(rows);
        var rates = rows.Select(Rate).ToList();
        if (rates.TrueForAll(rate => rate is null))
            throw new InputException($"{path} has no rate for any good channel. Fill in the column 'rate'.");

        IReadOnlyList<string> Names(string[] typed, string option, string column, IReadOnlyList<string> saved) =>
            typed switch
            {
                [] => Columns.Flags(rows, column) is { } flags ? [.. channels.Where((_, i) => flags[i])] : saved,
                _ => Files.FileArguments.Names(option, typed),
            };
        settings = settings with
        {
            Soz = Names(soz, "--soz", Columns.Soz, settings.Soz),
            Resected = Names(resected, "--resected", Columns.Resected, settings.Resected),
        };
        var findings = RateAreas.Find(channels, rates, settings);
        OutputFolder.Write(
            folder,
            await RateReport.FilesAsync(findings, settings),
            [path, settingsPath, .. soz, .. resected]
        );

        foreach (var warning in findings.Warnings)
            Terminal.Warn(warning);
        foreach (var area in findings.Marker.Areas)
            Console.WriteLine(
                Terminal.Printable(
                    $"{area.Rule.Word(), -14} {(area.Channels.Count > 0 ? Wording.Some(area.Channels) : "no area")}"
                )
            );
        Console.WriteLine($"Report: {Path.Combine(folder, "report.html")}");
    }

    private static double? Rate(TableRow row) =>
        Columns.IsBad(row)
            ? null
            : row.OptionalNumber(Columns.Rate) switch
            {
                < 0 or > 1e12 => throw row.Problem(
                    $"the rate is {Wording.Short(row.Text(Columns.Rate))}. Write a rate from 0 to 1e12, or n/a where there is none."
                ),
                var rate => rate,
            };
}
