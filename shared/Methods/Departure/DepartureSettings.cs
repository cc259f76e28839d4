using System.ComponentModel.DataAnnotations;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Departure;

/// <summary>Our seizure index. The defaults were chosen on healthy cortex from the MNI Open iEEG Atlas.</summary>
public sealed record DepartureSettings : ISettings
{
    /// <summary>A change must hold through three quarters of this time.</summary>
    [Range(2, 30)]
    public double SustainSeconds { get; init; } = 5;

    /// <summary>A moment is compared with this much time before it, as well as with the baseline.</summary>
    [Range(2, 60)]
    public double RecentSeconds { get; init; } = 10;

    /// <summary>
    /// The baseline's share of the reference. The rest is the recent time, which follows sleep and waking.
    /// </summary>
    [Range(0.0, 1)]
    public double BaselineShare { get; init; } = 0.3;

    /// <summary>There is an ictal change when some channel departs this far.</summary>
    [Range(1.0, 100)]
    public double IctalDb { get; init; } = 7;

    /// <summary>Once there is an ictal change, a channel that departs this far is recruited.</summary>
    [Range(1.0, 100)]
    public double RecruitedDb { get; init; } = 4;

    /// <summary>Onsets this close are a tie.</summary>
    [Range(0.0, 30)]
    public double TieSeconds { get; init; } = 1;

    /// <summary>A delay this far beyond a tie halves a channel's index.</summary>
    [Range(0.1, 60)]
    public double HalvingSeconds { get; init; } = 1.5;
}
