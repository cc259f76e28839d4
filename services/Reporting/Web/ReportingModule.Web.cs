using Microsoft.AspNetCore.Builder;
using SozMap.Reporting.Web;

namespace SozMap.Reporting;

public sealed partial class ReportingModule
{
    static partial void AddWebServer(WebApplicationBuilder builder) => WebApp.Add(builder);

    static partial void MapWebServer(WebApplication app) => WebApp.Map(app);
}
