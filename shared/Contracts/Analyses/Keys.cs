namespace SozMap.Contracts.Analyses;

/// <summary>
/// Where artefacts lie in the store. All of a patient's share one prefix, so that erasing is one deletion.
/// </summary>
public static class Keys
{
    public static string Patient(string site, string patient) => $"{site}/patients/{patient}/";

    /// <summary>The prefix under which each service keeps what belongs to one analysis.</summary>
    public static string Of(AnalysisRef analysis) =>
        $"{Patient(analysis.Site, analysis.Patient)}analyses/{analysis.Id}/";

    public static string Request(AnalysisRef analysis) => Of(analysis) + "request";

    public static string Manifest(AnalysisRef analysis) => Of(analysis) + "manifest";

    /// <summary>The prefix of the result files, each a blob under its name.</summary>
    public static string Results(AnalysisRef analysis) => Of(analysis) + "results/";

    /// <summary>The names of the result files, stored after the last of them: the analysis is finished.</summary>
    public static string ResultIndex(AnalysisRef analysis) => Of(analysis) + "result-index";

    /// <summary>The tiles that the survey must finish before the analysis is planned.</summary>
    public static string SurveyTiles(AnalysisRef analysis) => Of(analysis) + "survey-tiles";

    /// <summary>The prefix of the timeline's revisions, the newest first.</summary>
    public static string Timeline(AnalysisRef analysis) => Of(analysis) + "timeline/";
}
