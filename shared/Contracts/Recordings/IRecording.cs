namespace SozMap.Contracts.Recordings;

/// <summary>Samples on demand, from a vendor's file, the store or a simulator.</summary>
public interface IRecording : IDisposable
{
    RecordingInfo Info { get; }

    /// <summary>Fills every channel of the block with stored values. Several threads may call it at once.</summary>
    void Read(SampleBlock block);
}

/// <summary>Finds the samples of an analysis's recordings. The source owns what it returns.</summary>
public interface IRecordingSource
{
    Task<IRecording> OpenAsync(Analyses.Analysis analysis, int recording, CancellationToken cancellation);
}
