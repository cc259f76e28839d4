using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Anatomy;
using SozMap.Hosting;
using SozMap.Localization.Consumers;
using SozMap.Localization.Reconstruction;

namespace SozMap.Localization;

public sealed class LocalizationModule : IServiceModule
{
    public string Name => "localization";

    /// <summary>
    /// Where surface tools work and their subjects stay. Without it they work in SOZMAP_SUBJECTS, or a temporary
    /// folder, and nothing stays.
    /// </summary>
    public string? SubjectsFolder { get; init; }

    public void Register(IBusRegistrationConfigurator bus) => AddSteps(bus);

    public void AddSteps(IServiceCollection services)
    {
        services.AddSingleton(_ => new SurfaceJobs(
            SubjectsFolder
                ?? Environment.GetEnvironmentVariable("SOZMAP_SUBJECTS")
                ?? Path.Combine(Path.GetTempPath(), "sozmap-subjects"),
            keep: SubjectsFolder is not null
        ));
        services.AddSingleton<LocalizationWork>();
        services.AddStep<LocalizationSubmittedConsumer, LocalizationSubmitted>();
    }
}
