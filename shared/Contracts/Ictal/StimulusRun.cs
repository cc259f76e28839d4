namespace SozMap.Contracts.Ictal;

/// <summary>The trials of one stimulus in one recording, wherever in it they lie.</summary>
/// <param name="Number">1, 2 and so on through the analysis. It is the episode of its segment.</param>
/// <param name="Recording">Its number.</param>
/// <param name="Label">The stimulated pair and current, or else the annotations' text.</param>
/// <param name="Contacts">The stimulated contacts, where the annotations name them.</param>
/// <param name="OnsetsSeconds">Each with a whole epoch inside one stretch.</param>
/// <param name="BeforeSeconds">Of the epoch, shortened when stimuli follow closely.</param>
/// <param name="AfterSeconds">Likewise.</param>
public sealed record StimulusRun(
    int Number,
    int Recording,
    string Label,
    IReadOnlyList<string> Contacts,
    IReadOnlyList<double> OnsetsSeconds,
    double BeforeSeconds,
    double AfterSeconds
);
