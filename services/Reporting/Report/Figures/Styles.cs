namespace SozMap.Reporting.Figures;

/// <summary>A rectangle in a figure's pixels; y runs downwards.</summary>
public readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public double CentreX => Left + (Width / 2);

    public double CentreY => Top + (Height / 2);
}

public sealed record Pen(string Colour, double Width = 1, bool Dashed = false);

public enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>How text is set. Upright text reads from the bottom up.</summary>
public sealed record Lettering(
    Anchor Anchor = Anchor.Start,
    string Colour = Palette.Ink,
    double Size = 12,
    bool Bold = false,
    bool Upright = false
)
{
    /// <summary>About how wide a text comes out, for laying figures out.</summary>
    public double WidthOf(string text) => text.Length * Size * (Bold ? 0.62 : 0.58);
}

/// <summary>What a mark stands for, so that the web app can open it in its viewer.</summary>
public sealed record Link(string? Channel, int? Recording = null, double? OnsetSeconds = null);
