using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>One index's work on one seizure, as it is stored.</summary>
/// <param name="Index">Null when the sampling rate rules it out.</param>
/// <param name="Warnings">Each names the seizure.</param>
/// <param name="MapDb">A row for each good channel over the search window, for the report to draw.</param>
public sealed record IndexResult(SeizureIndex? Index, IReadOnlyList<string> Warnings, Raster? MapDb = null);

/// <summary>A method that compares a seizure with its baseline, and gives each channel an onset and an index.</summary>
public abstract class IndexMethod : Method
{
    public sealed override MethodScope Scope => MethodScope.Seizure;

    public sealed override SettingsGroup Group => SettingsGroup.Ictal;

    public sealed override bool IsChosen(AnalysisSettings settings) => true;

    /// <summary>How far past the search window it looks.</summary>
    public virtual double SecondsPastSearch(AnalysisSettings settings) => 0;

    /// <summary>All indices share one reading of the signal, whose length shapes its spectrum.</summary>
    public sealed override object SharedSettings(AnalysisSettings settings) =>
        new[]
        {
            settings.Time.MarginSeconds,
            SeizureJob.SecondsPastSearch(settings),
            settings.Ictal.DiffuseShare,
            settings.Ictal.DiffuseSeconds,
            settings.Ictal.SlowGain,
            settings.Ictal.FastGain,
        };

    /// <summary>Called only when the seizure has a good channel.</summary>
    public abstract Task<IndexResult> RunAsync(SeizureJob job);
}
