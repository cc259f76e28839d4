using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts;

/// <summary>What one part adds to the results. Texts are plain, and are escaped when the page is rendered.</summary>
internal sealed class ReportDraft
{
    public List<(string Name, byte[] Content)> Files { get; } = [];

    public List<(int Order, ReportSection Section)> Sections { get; } = [];

    public List<(int Order, string Text)> KeyPoints { get; } = [];

    public List<(int Order, string Text)> Methods { get; } = [];

    public List<string> Cautions { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A result file, such as ictal.tsv.</summary>
    public void AddFile(string name, byte[] content) => Files.Add((name, content));

    /// <summary>A section, at a place from <see cref="SectionOrder"/>.</summary>
    public void AddSection<TView, TModel>(int order, string id, string title, TModel model)
        where TView : View<TModel> => Sections.Add((order, ReportSection.Of<TView, TModel>(id, title, model)));

    public void AddSection(int order, string id, string title, Blocks content) =>
        AddSection<BlockList, Blocks>(order, id, title, content);

    /// <summary>One short sentence under the headline. The first minute has room for one from each subject.</summary>
    public void AddKeyPoint(int order, string sentence) => KeyPoints.Add((order, sentence));

    /// <summary>
    /// Sentences for the methods, made from the settings used. They follow those on detection and ranking.
    /// </summary>
    public void AddMethods(int order, string sentences) => Methods.Add((order, sentences));

    /// <summary>Goes to the report's warnings, provenance.json and the terminal.</summary>
    public void Warn(string warning) => Warnings.Add(warning);

    /// <summary>A warning that changes how the finding must be read, and so also stands right under it.</summary>
    public void Caution(string warning)
    {
        Cautions.Add(warning);
        Warn(warning);
    }
}
