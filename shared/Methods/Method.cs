using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Methods;

/// <summary>Where a method's section lies in the settings.</summary>
public enum SettingsGroup
{
    Detection,
    Ictal,
    Survey,
    Markers,

    /// <summary>It shares its settings with the timeline, so they are a group of their own.</summary>
    Own,
}

/// <summary>
/// A method, as it describes itself. Keys, settings, score, tables, report and API follow from this. Derive from one of
/// its kinds, and add a line to <see cref="MethodList"/>.
/// </summary>
public abstract class Method
{
    /// <summary>As the command line and the tables spell it: small letters and hyphens.</summary>
    public abstract string Name { get; }

    /// <summary>Raise it whenever the same signal and settings give another result.</summary>
    public abstract int Version { get; }

    /// <summary>For readers, such as "Short-time energy".</summary>
    public abstract string Title { get; }

    /// <summary>The paper that it follows, such as "Staba 2002"; null for a method of our own.</summary>
    public virtual string? Citation => null;

    /// <summary>A record of its constants, whose initial values are the defaults.</summary>
    public abstract Type SettingsType { get; }

    public abstract MethodScope Scope { get; }

    public abstract SettingsGroup Group { get; }

    /// <summary>The methods whose code or settings it uses. Its key follows from theirs.</summary>
    public virtual IEnumerable<Method> Needs => [];

    /// <summary>The name of its section in the settings.</summary>
    public string Section => Name.Replace('-', '_');

    /// <summary>Such as `detection.ecog_spikes`.</summary>
    public string SettingsPath =>
        Group == SettingsGroup.Own ? Section : $"{Group.ToString().ToLowerInvariant()}.{Section}";

    /// <summary>What it did, in the past tense, for the report's methods.</summary>
    public abstract string Describe(AnalysisSettings settings);

    /// <summary>Whether an analysis with these settings runs it.</summary>
    public abstract bool IsChosen(AnalysisSettings settings);

    /// <summary>The settings outside its own section that its result depends on, cleaning apart.</summary>
    public virtual object? SharedSettings(AnalysisSettings settings) => null;

    /// <summary>Refuses settings that sampling at the analysis's highest rate rules out.</summary>
    /// <exception cref="Contracts.InputException">The user asked for what cannot be done.</exception>
    public virtual void Check(AnalysisSettings settings, double fastestHz) { }
}
