namespace SozMap.Contracts;

/// <summary>What SozMap accepts. Each is far above what hospitals record, and input beyond it is refused.</summary>
public static class Limits
{
    public const int Channels = 2048;
    public const double RateHz = 100_000;
    public const int Annotations = 1_000_000;
    public const int AnnotationCharacters = 4096;
    public const int Recordings = 5000;
    public const double RecordingSeconds = 100 * 86_400;

    /// <summary>Of all recordings of an analysis, pauses left out.</summary>
    public const double StaySeconds = 100 * 86_400;

    /// <summary>One segment of all channels as stored, margins included.</summary>
    public const long SegmentBytes = 2L << 30;

    /// <summary>Of one image that a server takes.</summary>
    public const long ImageBytes = 2000L << 20;

    public static void RequireStay(double recordedSeconds)
    {
        if (recordedSeconds > StaySeconds)
            throw new InputException(
                $"The recordings hold more than {StaySeconds / 86_400} days of signal, which is the limit for one "
                    + "analysis. Analyse them in parts."
            );
    }
}
