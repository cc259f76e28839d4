using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace SozMap.Hosting;

/// <summary>
/// One service, as its own process or beside the others. The host provides the store,
/// <see cref="Cases.AnalysisCache"/>,
/// <see cref="Contracts.Recordings.IRecordingSource"/> and <see cref="Signal.Workers"/>.
/// </summary>
public interface IServiceModule
{
    /// <summary>
    /// Names its queues. A message chooses them by its <see cref="Contracts.Messages.WorkAttribute"/>.
    /// </summary>
    string Name { get; }

    /// <summary>The port that it serves as a process of its own, beside that for health.</summary>
    Port? Listens => null;

    /// <summary>Adds consumers and what they need, those of <see cref="AddSteps"/> too.</summary>
    void Register(IBusRegistrationConfigurator bus);

    /// <summary>
    /// Adds the consumers that take a request to its report, which is all that `sozmap analyze` runs.
    /// </summary>
    void AddSteps(IServiceCollection services) { }

    /// <summary>Adds what only a listening server needs.</summary>
    void AddServer(WebApplicationBuilder builder) { }

    /// <summary>Adds routes and middleware.</summary>
    void MapServer(WebApplication app) { }
}
