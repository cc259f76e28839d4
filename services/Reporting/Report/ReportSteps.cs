using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Reporting.Consumers;
using SozMap.Reporting.Parts.Anatomy;
using SozMap.Reporting.Results;

namespace SozMap.Reporting;

/// <summary>The consumers that turn findings and contacts into result files.</summary>
public static class ReportSteps
{
    public static void Add(IServiceCollection services)
    {
        services.AddSingleton<ResultWriter>();
        services.AddStep<AnalysisRankedConsumer, AnalysisRanked>();
        services.AddStep<ContactsLocalizedConsumer, ContactsLocalized>();
    }
}
