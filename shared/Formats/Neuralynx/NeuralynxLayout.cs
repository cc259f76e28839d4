namespace SozMap.Formats.Neuralynx;

/// <summary>Byte offsets of the records after a file's text header, as Neo's reader has them. Little-endian.</summary>
internal static class NeuralynxLayout
{
    public const int HeaderBytes = 16_384;

    /// <summary>A record of an .ncs file. It begins with its first sample's time in microseconds.</summary>
    public static class Ncs
    {
        public const int Bytes = 1044;
        public const int ValidSamples = 16;
        public const int FirstSample = 20;
        public const int Samples = 512;
    }

    /// <summary>A record of an .nev file.</summary>
    public static class Nev
    {
        public const int Bytes = 184;
        public const int Microseconds = 6;
        public const int Text = 56;
        public const int TextBytes = 128;
    }
}
