using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Denoising.Tests;

internal static class Cleaning
{
    public static TimeRange Whole(this Bench bench) => new(0, bench.Info.Seconds);

    public static async Task<CleaningPlan> CleanAsync(this Bench bench, CleaningSettings settings = null)
    {
        using var workers = new Workers(2);
        return await Cleaner.PlanAsync(
            bench,
            bench.Whole(),
            bench.Whole(),
            settings ?? new() { Montage = MontageKind.None },
            null,
            workers,
            default
        );
    }
}
