using PureHDF;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>Channels' names from the table of electrodes, and notes from the tables of intervals.</summary>
internal sealed class NwbTables(Draft draft, HdfFile hdf)
{
    private const string Electrodes = "general/extracellular_ephys/electrodes";

    /// <summary>
    /// The schema has no column for a contact's name or an event's text, so each converter has its own.
    /// </summary>
    private static readonly string[] NameColumns =
    [
        "channel_name",
        "channel_label",
        "electrode_name",
        "electrode_label",
        "contact",
        "label",
        "name",
    ];

    private static readonly string[] TextColumns =
    [
        "label",
        "labels",
        "description",
        "annotation",
        "trial_type",
        "type",
    ];

    public void Describe(NwbSeries series)
    {
        var table = HdfFile.Find(hdf.Root, Electrodes) as IH5Group;
        var names = FirstOf(table, NameColumns) ?? NumberedNames(table);
        var bad = hdf.Numbers(table, "bad");
        var good = hdf.Numbers(table, "good");
        var coding = series.Matrix.Coding;
        foreach (var (electrode, gain) in series.Electrodes.Zip(series.Gains))
        {
            if (!(electrode >= 0 && electrode < names.Length))
                throw new InvalidDataException("its samples name an electrode that its table lacks");
            var row = (int)electrode;
            var isBad = bad?.ElementAtOrDefault(row) > 0 || (row < good?.Length && good[row] == 0);
            draft.Inputs.Add(
                new(names[row], series.RateHz, coding.Format, series.Unit, gain, series.Offset + (gain * coding.Zero))
                {
                    BadReason = isBad ? "marked bad in the file" : null,
                }
            );
        }
    }

    public void ReadIntervals(double originSeconds)
    {
        foreach (var table in HdfFile.Groups(HdfFile.Find(hdf.Root, "intervals")))
        {
            var starts = hdf.Numbers(table, "start_time") ?? [];
            var stops = hdf.Numbers(table, "stop_time") ?? [];
            var texts = FirstOf(table, TextColumns) ?? Tags(table);
            for (var row = 0; row < Math.Min(starts.Length, stops.Length); row++)
            {
                var text = texts?.ElementAtOrDefault(row) is [_, ..] own ? own : table.Name;
                var note = table.Name == "invalid_times" ? $"BAD_{text}" : text;
                draft.Annotate(starts[row] - originSeconds, Math.Round(stops[row] - starts[row], 9), note);
            }
        }
    }

    public void ReadAnnotations(IH5Group series, double originSeconds)
    {
        foreach (var (seconds, text) in (hdf.Numbers(series, "timestamps") ?? []).Zip(hdf.Texts(series, "data") ?? []))
            draft.Annotate(seconds - originSeconds, 0, text);
    }

    private string[]? FirstOf(IH5Group? table, string[] columns) =>
        columns
            .Where(column => HdfFile.Find(table, $"{column}_index") is null)
            .Select(column => hdf.Texts(table, column))
            .FirstOrDefault(texts => texts is not null);

    /// <summary>A row's tags end where the index says.</summary>
    private string[]? Tags(IH5Group table)
    {
        if (hdf.Texts(table, "tags") is not { } tags || hdf.Numbers(table, "tags_index") is not { } ends)
            return null;
        return [.. ends.Prepend(0).Zip(ends, (from, to) => string.Join(' ', tags.Take((int)to).Skip((int)from)))];
    }

    private string[] NumberedNames(IH5Group? table)
    {
        var groups = hdf.Texts(table, "group_name") ?? throw new InvalidDataException("it has no table of electrodes");
        draft.Warnings.Add(
            "Its electrodes have no names, so each group's contacts are numbered in the order of the table. If that "
                + "is not their order along the electrode, name them with 'sozmap convert --rename'."
        );
        Dictionary<string, int> counts = [];
        return Array.ConvertAll(groups, group =>
        {
            counts[group] = counts.GetValueOrDefault(group) + 1;
            return $"{group}{(char.IsDigit(group.LastOrDefault()) ? "_" : "")}{counts[group]}";
        });
    }
}
