using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Formats;

namespace SozMap.Cli.Network;

/// <summary>Adds to recordings what a server needs to place them in their patient's case.</summary>
internal sealed class Origins
{
    private readonly SiteKey? key;

    /// <summary>A user without a folder of their own can still send recordings.</summary>
    public Origins()
    {
        try
        {
            key = SiteKey.OfUser();
        }
        catch (InputException error) when (error.InnerException is not null)
        {
            Terminal.Warn($"{error.Message} Until then, the server cannot put a patient's files in order.");
        }
    }

    public RecordingOrigin? Of(RecordingFile file, string patient) => key?.OriginOf(file, patient);

    public Analysis AddTo(Analysis analysis, PatientRecordings recordings) =>
        analysis with
        {
            Recordings =
            [
                .. from entry in analysis.Recordings
                select entry with
                {
                    Origin = Of(recordings.Files[entry.Number - 1], analysis.Ref.Patient),
                },
            ],
        };
}
