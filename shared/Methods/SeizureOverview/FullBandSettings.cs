using System.ComponentModel.DataAnnotations;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.SeizureOverview;

/// <summary>BrainQuake's clustering of channels by their spectrograms.</summary>
public sealed record FullBandSettings : ISettings
{
    /// <summary>The length of each window.</summary>
    [Range(0.1, 2)]
    public double WindowSeconds { get; init; } = 0.5;

    /// <summary>The share of a window that the next one repeats.</summary>
    [Range(0, 0.9)]
    public double Overlap { get; init; } = 0.8;

    /// <summary>The standard deviation of the blur, in cells of the spectrogram.</summary>
    [Range(0, 10)]
    public double BlurCells { get; init; } = 2;

    /// <summary>The top of the spectrogram.</summary>
    [Range(20, 1000)]
    public double HighestHz { get; init; } = 300;

    /// <summary>The number of principal components that are clustered.</summary>
    [Range(1, 100)]
    public int Components { get; init; } = 10;

    /// <summary>The largest number of clusters that is tried.</summary>
    [Range(3, 20)]
    public int MostClusters { get; init; } = 7;
}
