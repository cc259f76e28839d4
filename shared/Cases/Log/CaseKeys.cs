using System.Globalization;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;

namespace SozMap.Cases;

/// <summary>Names a patient's case. The patient is a pseudonym.</summary>
public sealed record CaseRef(string Site, string Patient)
{
    /// <summary>Stands for the current report wherever a site may give an analysis's id.</summary>
    public string Id => Json.Digest<string[]>(["case", Site, Patient]);

    public static CaseRef Of(AnalysisRef analysis) => new(analysis.Site, analysis.Patient);

    public AnalysisRef Analysis(string id) => new(Site, Patient, id);
}

/// <summary>Where a case lies in the store.</summary>
internal static class CaseKeys
{
    /// <summary>Lists the cases whose report is behind, so that nobody has to look through all of them.</summary>
    public const string Due = "_cases/";

    public static string Of(CaseRef patient) => Keys.Patient(patient.Site, Names.Patient(patient.Patient)) + "case/";

    public static string Entry(CaseRef patient, int index) =>
        string.Create(CultureInfo.InvariantCulture, $"{Of(patient)}log/{index:D9}");

    /// <summary>A request that has no analysis of its own.</summary>
    public static string Request(CaseRef patient, string id) => $"{Of(patient)}requests/{id}";

    public static string Contacts(CaseRef patient, string localization) => $"{Of(patient)}contacts/{localization}";

    public static string DueOf(CaseRef patient) => $"{Due}{patient.Site}/{patient.Patient}/";

    public static string DueAt(CaseRef patient, int revision) =>
        string.Create(CultureInfo.InvariantCulture, $"{DueOf(patient)}{revision:D9}");
}
