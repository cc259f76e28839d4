using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;

namespace SozMap.Contracts.Analyses;

/// <summary>Names an analysis in messages and keys. The patient is a pseudonym.</summary>
public sealed record AnalysisRef(string Site, string Patient, string Id);

/// <summary>A file's SHA-256; for one longer than <paramref name="PartBytes"/>, the SHA-256 of its parts' `sha256sum` lines.</summary>
public sealed record FileHash(long Bytes, string Sha256, long? PartBytes);

/// <param name="Number">1, 2 and so on, in order of start.</param>
/// <param name="Id">Follows from the content, so that samples and results are never stored twice or reused when stale.</param>
/// <param name="Info">Channels, stretches and annotations.</param>
/// <param name="ClockSeconds">Its start, from the midnight before the first recording; null when the files don't say.</param>
/// <param name="Files">Of the files that it was read from.</param>
public sealed record RecordingEntry(
    int Number,
    string Id,
    RecordingInfo Info,
    double? ClockSeconds,
    IReadOnlyList<FileHash> Files
);

/// <summary>What was asked for: the first artefact of an analysis, from which every service works.</summary>
public sealed record Analysis
{
    /// <summary>Part of every key of computed work. Raise it when a method's results change.</summary>
    public const int MethodsVersion = 2;

    public required AnalysisRef Ref { get; init; }

    /// <summary>The <see cref="MethodsVersion"/> that it was made with, by which later releases still find its work.</summary>
    public int MadeWith { get; init; } = 1;

    public required AnalysisSettings Settings { get; init; }

    public required IReadOnlyList<RecordingEntry> Recordings { get; init; }

    /// <summary>What the readers said, naming recordings by number.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The patient comes from our simulator, and every output says so.</summary>
    public bool Simulated { get; init; }

    /// <summary>The same request always gets the same id, and any other request another.</summary>
    public static Analysis Create(
        string site,
        string patient,
        AnalysisSettings settings,
        IReadOnlyList<RecordingEntry> recordings,
        IReadOnlyList<string> warnings
    )
    {
        var id = Json.Digest(
            new
            {
                MethodsVersion,
                site,
                patient,
                settings,
                recordings,
            }
        );
        return new()
        {
            Ref = new(site, patient, id),
            MadeWith = MethodsVersion,
            Settings = settings,
            Recordings = recordings,
            Warnings = warnings,
        };
    }

    public RecordingEntry Recording(int number) => Recordings[number - 1];
}
