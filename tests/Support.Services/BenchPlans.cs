using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;
using SozMap.Denoising;

namespace SozMap.Testing;

public static class BenchPlans
{
    /// <summary>A cleaning plan with no bad contacts and no notches.</summary>
    public static CleaningPlan Plan(this Bench bench, MontageKind montage = MontageKind.None) =>
        Cleaner.MontageOnly(bench.Info, new() { Montage = montage });
}
