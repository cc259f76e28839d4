using SozMap.Contracts;

namespace SozMap.Methods.Wavelet;

/// <param name="Channel">An index into the cleaning plan's channels.</param>
/// <param name="Windows">With kurtosis above the threshold.</param>
/// <param name="MeanKurtosis">Over all scales and windows.</param>
/// <param name="Selected">Events were sought on it.</param>
public sealed record ChannelKurtosis(int Channel, int Windows, double MeanKurtosis, bool Selected);

/// <summary>The kurtosis of all windows of one segment in one band, and the distribution that fits it best.</summary>
/// <param name="Band">Of the scalogram.</param>
/// <param name="Family">In words.</param>
/// <param name="Threshold">Of kurtosis.</param>
/// <param name="Low">The left edge of the histogram's first bin.</param>
/// <param name="High">The right edge of its last.</param>
/// <param name="Counts">Windows in each bin.</param>
/// <param name="Fitted">Windows that the fitted distribution expects in each bin.</param>
/// <param name="Channels">Every channel that was measured.</param>
public sealed record KurtosisFit(
    Band Band,
    string Family,
    double Threshold,
    double Low,
    double High,
    IReadOnlyList<int> Counts,
    IReadOnlyList<float> Fitted,
    IReadOnlyList<ChannelKurtosis> Channels
);

/// <summary>What `wavelet` stores beside its events, for its figures.</summary>
public sealed record WaveletDetails(IReadOnlyList<KurtosisFit> Bands)
{
    public const string Detector = "wavelet";
}
