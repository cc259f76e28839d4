using System.ComponentModel.DataAnnotations;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.SeizureOverview;

/// <summary>BrainQuake's clustering of channels by their spectrograms.</summary>
public sealed record FullBandSettings : ISettings
{
    [Range(0.1, 2)]
    public double WindowSeconds { get; init; } = 0.5;

    [Range(0, 0.9)]
    public double Overlap { get; init; } = 0.8;

    [Range(0, 10)]
    public double BlurCells { get; init; } = 2;

    [Range(20, 1000)]
    public double HighestHz { get; init; } = 300;

    [Range(1, 100)]
    public int Components { get; init; } = 10;

    [Range(3, 20)]
    public int MostClusters { get; init; } = 7;
}
