using SozMap.Benchmarks.Patients;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Methods.Sleep;
using SozMap.Signal;

namespace SozMap.Benchmarks.Surveys;

/// <summary>A patient's stages in a row, and each 30 s epoch's stage as the atlas's authors scored it.</summary>
internal sealed record ScoredNight(string Patient, Clip Clip, string[] Stages)
{
    /// <summary>Reads the stages of the files named PATIENT-STAGE.edf, in the order in which patients hold their minutes.</summary>
    public static string[] StagesOf(string folder, HealthyPatient patient) =>
        [
            .. Directory
                .GetFiles(folder, $"{patient.Id}-*.edf")
                .Order(StringComparer.Ordinal)
                .Select(path => Path.GetFileNameWithoutExtension(path).Split('-')[1]),
        ];

    /// <summary>The wanted stages that the patient has, in an order that follows from the seed.</summary>
    public static ScoredNight Of(string folder, HealthyPatient patient, int seed, Func<string, bool> isWanted)
    {
        var minutes = patient.Minutes.Zip(StagesOf(folder, patient)).Where(minute => isWanted(minute.Second)).ToArray();
        var clip = (patient with { Minutes = [.. minutes.Select(minute => minute.First)] }).Night(new(seed));
        new Random(seed).Shuffle(minutes);
        return new(patient.Id, clip, [.. minutes.SelectMany(minute => new[] { minute.Second, minute.Second })]);
    }
}

/// <summary>Runs a survey method on a clip in this process, which a fit needs and which is far quicker than the command.</summary>
internal static class SurveyRuns
{
    private static readonly Workers Workers = new(Environment.ProcessorCount);

    public static Task<List<SurveyTile>> TilesAsync(SurveyMethod method, Clip clip, double rateHz = Clip.RateHz) =>
        MethodRuns.TilesAsync(method, new Bench(clip.Traces, rateHz), new AnalysisSettings(), Workers);

    public static async Task<List<SleepEpoch>> EpochsAsync(Clip clip) =>
        [.. (await TilesAsync(MethodList.Get<SleepMethod>(), clip)).SelectMany(SleepEpoch.Of)];
}
