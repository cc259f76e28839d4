using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.EcogSpikes;

/// <summary>One channel's peak-to-peak amplitude in each window, after each of the two filters.</summary>
public sealed record ChannelSwings(int Channel, float[] Spike, float[] Artefact);

/// <summary>
/// Equations 9 to 19 of Kołodziej 2018: thresholds, the artefact mask, and the removal of rows and then columns.
/// Detection and the review of its thresholds share it, so that they cannot disagree.
/// </summary>
public sealed class GridLogic
{
    /// <summary>On a strip of a few contacts, half of them is one true spike's field.</summary>
    private const int FewestInColumn = 3;

    /// <summary>In windows' lengths. In less time, a few true spikes would fill a row.</summary>
    private const int FewestInRow = 10;

    private readonly IReadOnlyList<ChannelSwings> rows;
    private readonly GridWindows windows;
    private readonly double spikeUv;
    private readonly double artefactUv;
    private readonly bool[] removedRows;
    private readonly bool[] removedColumns;

    public GridLogic(
        IReadOnlyList<ChannelSwings> rows,
        GridWindows windows,
        double spikeUv,
        double artefactUv,
        EcogSpikeSettings settings
    )
    {
        this.rows = rows;
        this.windows = windows;
        this.spikeUv = spikeUv;
        this.artefactUv = artefactUv;
        removedRows = new bool[rows.Count];
        var inColumn = new int[windows.Count];
        for (var row = 0; row < rows.Count; row++)
        {
            var count = 0;
            for (var window = 0; window < windows.Count; window++)
                count += IsUnmasked(row, window) ? 1 : 0;
            removedRows[row] =
                windows.Count >= FewestInRow * windows.Steps && count >= settings.RowShare * windows.Count;
            for (var window = 0; window < windows.Count && !removedRows[row]; window++)
                inColumn[window] += IsUnmasked(row, window) ? 1 : 0;
        }
        var most = Math.Max(FewestInColumn, settings.ColumnShare * rows.Count);
        removedColumns = [.. inColumn.Select(count => count >= most)];
    }

    public bool IsRowRemoved(int row) => removedRows[row];

    public bool IsArtefact(int row, int window) => rows[row].Artefact[window] >= artefactUv;

    public bool IsCandidate(int row, int window) => rows[row].Spike[window] >= spikeUv;

    public bool IsDischarge(int row, int window) =>
        IsUnmasked(row, window) && !removedRows[row] && !removedColumns[window];

    /// <summary>A row's sums and rasters over the core.</summary>
    public GridRow Summarise(int row)
    {
        var cells = Math.Max(1, (int)Math.Ceiling((windows.Core.Seconds / GridDetails.CellSeconds) - 1e-6));
        var artefacts = new byte[cells];
        var candidates = new byte[cells];
        var discharges = new byte[cells];
        var count = 0;
        var magnitude = 0.0;
        for (var window = windows.Earlier; window < windows.Count; window++)
        {
            var cell = Math.Min(
                (int)((windows.CentreSeconds(window) - windows.Core.StartSeconds) / GridDetails.CellSeconds),
                cells - 1
            );
            if (IsArtefact(row, window))
                artefacts[cell] = 1;
            if (IsCandidate(row, window))
                candidates[cell] = 1;
            if (!IsDischarge(row, window))
                continue;
            var swing = rows[row].Spike[window];
            count = count + 1;
            magnitude = magnitude + swing;
            discharges[cell] = (byte)
                Math.Clamp(Math.Round(GridDetails.DischargeSteps * swing / spikeUv), discharges[cell], byte.MaxValue);
        }
        return new(
            rows[row].Channel,
            removedRows[row],
            count,
            Math.Round(magnitude, 2),
            artefacts,
            candidates,
            discharges
        );
    }

    private bool IsUnmasked(int row, int window) => IsCandidate(row, window) && !IsArtefact(row, window);
}
