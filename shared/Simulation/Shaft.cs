using SozMap.Contracts;

namespace SozMap.Simulation;

/// <summary>One depth electrode. Its contacts are indexed from 0 here, and channel i is contact i less contact i + 1.</summary>
internal sealed class Shaft
{
    private static readonly Band[] Bands = [new(80, 250), new(250, 500), new(10, 60)];

    /// <summary>For each band and channel, the background's RMS in microvolts.</summary>
    private readonly double[][] levels;

    public Shaft(Scenario scenario, int index, Background background)
    {
        Index = index;
        Contacts = scenario.Contacts;
        for (var rest = index + 1; rest > 0; rest = (rest - 1) / 26)
            Name = (char)('A' + ((rest - 1) % 26)) + Name;
        levels =
        [
            .. Bands.Select(band =>
                Enumerable
                    .Range(index * Contacts, Contacts - 1)
                    .Select(contact => Math.Sqrt(background.BipolarPower(contact, band)))
                    .ToArray()
            ),
        ];
    }

    public int Index { get; }

    public int Contacts { get; }

    public string Name { get; } = "";

    public string ContactName(int contact) => $"{Name}{contact + 1}";

    public string ChannelName(int channel) => $"{ContactName(channel)}-{ContactName(channel + 1)}";

    /// <summary>A field that is 1 at a position along the shaft, and falls by a factor of e every <paramref name="reach"/> contacts.</summary>
    public double[] Field(double position, double reach) =>
        [
            .. Enumerable
                .Range(0, Contacts)
                .Select(contact => Math.Exp(-Math.Abs(contact - position) / reach) is > 0.002 and var gain ? gain : 0),
        ];

    /// <summary>The field, scaled so that its strongest channel has this SNR.</summary>
    public double[] Scaled(double[] field, PlantedKind kind, double snrDb)
    {
        var factor = Math.Pow(
            10,
            (snrDb - Enumerable.Range(0, Contacts - 1).Max(channel => SnrDb(field, kind, channel))) / 20
        );
        return [.. field.Select(gain => gain * factor)];
    }

    public double SnrDb(double[] gainsUv, PlantedKind kind, int channel)
    {
        var (band, size) = kind switch
        {
            PlantedKind.Ripple => (0, Shapes.OscillationRms),
            PlantedKind.FastRipple => (1, Shapes.OscillationRms),
            _ => (2, 1),
        };
        return 20 * Math.Log10(size * Math.Abs(gainsUv[channel] - gainsUv[channel + 1]) / levels[band][channel]);
    }
}
