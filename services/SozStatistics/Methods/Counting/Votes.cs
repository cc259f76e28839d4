namespace SozMap.SozStatistics.Methods.Counting;

/// <summary>What segments said, weighted by their length.</summary>
internal sealed class Votes<T>
    where T : class
{
    private readonly Dictionary<T, double> weights = [];
    private double most;

    public double Total { get; private set; }

    /// <summary>Of equals, the first to get there.</summary>
    public T? Winner { get; private set; }

    public IEnumerable<T> Others => weights.Keys.Where(choice => !choice.Equals(Winner));

    public double WeightOf(T choice) => weights.GetValueOrDefault(choice);

    public void Add(T choice, double weight)
    {
        var sum = weights[choice] = WeightOf(choice) + weight;
        Total += weight;
        if (Winner is null || sum > most)
        {
            Winner = choice;
            most = sum;
        }
    }
}
