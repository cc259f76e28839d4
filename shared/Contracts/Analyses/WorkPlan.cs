using SozMap.Contracts.Ictal;

namespace SozMap.Contracts.Analyses;

/// <summary>The time that a method is run on.</summary>
public enum MethodScope
{
    /// <summary>All recorded time, on a fixed grid, before the analysis is planned.</summary>
    Survey,

    /// <summary>The time between seizures.</summary>
    Interictal,

    /// <summary>The time between seizures, and the epochs around them.</summary>
    InterictalAndPeriIctal,

    Seizure,

    Stimulation,
}

/// <param name="Name">As the command line and the tables spell it.</param>
/// <param name="Version">Of the method when the analysis was planned.</param>
/// <param name="Scope">The time that it is run on.</param>
/// <param name="Key">
/// Follows from its name, version and settings, and from the keys of the methods that it needs.
/// </param>
public sealed record PlannedMethod(string Name, int Version, MethodScope Scope, string Key)
{
    public bool RunsOn(SegmentPurpose purpose) =>
        Scope switch
        {
            MethodScope.Survey => purpose == SegmentPurpose.Survey,
            MethodScope.Interictal => purpose == SegmentPurpose.Interictal,
            MethodScope.InterictalAndPeriIctal => purpose is SegmentPurpose.Interictal or SegmentPurpose.PeriIctal,
            MethodScope.Seizure => purpose == SegmentPurpose.Seizure,
            _ => purpose == SegmentPurpose.Stimulation,
        };
}

/// <summary>
/// The keys of an analysis's work, recorded when it is planned. Readers use these and never compute them again, so no
/// later setting or version can hide a stored result.
/// </summary>
public sealed record WorkPlan(string CleaningKey, IReadOnlyList<PlannedMethod> Methods);
