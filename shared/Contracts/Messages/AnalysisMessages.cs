using SozMap.Contracts.Analyses;

namespace SozMap.Contracts.Messages;

/// <summary>The request is stored and all its samples can be read. For Ingestion.</summary>
public sealed record AnalysisSubmitted(AnalysisRef Analysis);

/// <summary>For Denoising.</summary>
public sealed record SegmentCut(AnalysisRef Analysis, Segment Segment);

/// <summary>The manifest is stored. For SozStatistics.</summary>
public sealed record SegmentsListed(AnalysisRef Analysis, int Count);

/// <summary>The cleaning plan of an interictal or peri-ictal segment is stored. For Detection.</summary>
public sealed record SegmentCleaned(AnalysisRef Analysis, Segment Segment);

/// <summary>The cleaning plan of a seizure or stimulation segment is stored. For Ictal.</summary>
public sealed record EpisodeCleaned(AnalysisRef Analysis, Segment Segment);

/// <summary>Detection or Ictal has stored its result. For SozStatistics.</summary>
public sealed record SegmentAnalysed(AnalysisRef Analysis, Segment Segment);

/// <summary>The findings are stored. For Reporting.</summary>
public sealed record AnalysisRanked(AnalysisRef Analysis);

/// <summary>The result files and their index are stored.</summary>
public sealed record ReportWritten(AnalysisRef Analysis);
