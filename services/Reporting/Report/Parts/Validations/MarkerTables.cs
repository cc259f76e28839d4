using SozMap.Contracts.Findings;
using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Reporting.Parts.Validations;

/// <summary>A channel as markers.tsv describes it.</summary>
internal sealed record MarkedChannel(
    string Name,
    bool? InSoz,
    bool? Resected,
    double? SizeMm2 = null,
    string? Type = null
);

/// <summary>The tables of markers, which `cohort` reads again.</summary>
internal static class MarkerTables
{
    public static byte[] Write(IEnumerable<string> columns, Action<TsvWriter> rows)
    {
        using var stream = new MemoryStream();
        using (var table = new TsvWriter(stream, columns))
            rows(table);
        return stream.ToArray();
    }

    public static byte[] Values(IReadOnlyList<MarkedChannel> channels, IReadOnlyList<Marker> markers) =>
        Write(
            ["channel", "in_soz", "resected", "size_mm2", "contact_type", .. markers.Select(marker => marker.Name)],
            table =>
            {
                for (var i = 0; i < channels.Count; i++)
                {
                    table
                        .Text(channels[i].Name)
                        .Flag(channels[i].InSoz)
                        .Flag(channels[i].Resected)
                        .Number(channels[i].SizeMm2)
                        .Text(channels[i].Type);
                    foreach (var marker in markers)
                        table.Number(marker.Values[i]);
                    table.EndRow();
                }
            }
        );

    public static byte[] Curves(IReadOnlyList<Marker> markers) =>
        Write(["marker", "against", "threshold", "false_positive_rate", "true_positive_rate"], table =>
        {
            foreach (var marker in markers)
            {
                Add("soz", marker.SozRoc);
                Add("resection", marker.ResectionRoc);

                void Add(string against, Roc? roc)
                {
                    foreach (var point in roc?.Points ?? [])
                        table
                            .Text(marker.Name)
                            .Text(against)
                            .Number(point.Threshold)
                            .Number(point.FalsePositiveRate)
                            .Number(point.TruePositiveRate)
                            .EndRow();
                }
            }
        });

    public static byte[] Agreement(IReadOnlyList<MarkerAgreement> pairs) =>
        Write(["first", "second", "spearman", "overlap", "shared"], table =>
        {
            foreach (var pair in pairs)
                table
                    .Text(pair.First)
                    .Text(pair.Second)
                    .Number(pair.Spearman)
                    .Number(pair.Overlap)
                    .Text(string.Join(',', pair.Shared))
                    .EndRow();
        });
}
