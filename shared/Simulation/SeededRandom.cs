using SozMap.Contracts.Anatomy;

namespace SozMap.Simulation;

/// <summary>What a stream of random numbers is for. Samples depend on these values: add at the end.</summary>
internal enum Purpose
{
    Contact,
    Background,
    Events,
    Muscle,
    Heart,
    Mains,
    Patch,
    Cortex,
    Rhythms,
    Sleep,
}

/// <summary>SplitMix64. Each stream follows from a place and a time, so any stretch can be made without those before it.</summary>
internal struct SeededRandom(int seed, Purpose purpose, int place, long time = 0)
{
    private const ulong Golden = 0x9e3779b97f4a7c15;
    private ulong state = Mix(Mix(Mix((ulong)seed + Golden) + ((ulong)purpose << 32) + (ulong)place) + (ulong)time);

    /// <summary>From 0 up to 1.</summary>
    public double Next() => (Mix(state += Golden) >> 11) * (1.0 / (1L << 53));

    public double Between(double low, double high) => low + ((high - low) * Next());

    public int Below(int count) => (int)(Next() * count);

    /// <summary>Two values, each from -1 up to 1, for the price of one.</summary>
    public (double First, double Second) Pair()
    {
        var bits = Mix(state += Golden);
        return ((int)bits * (1.0 / (1L << 31)), (int)(bits >> 32) * (1.0 / (1L << 31)));
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
        return value ^ (value >> 31);
    }
}
