using System.Text.RegularExpressions;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SozMap.Reporting.Web.Access;

namespace SozMap.Reporting.Web;

/// <summary>Adds to the OpenAPI description what the gate handles, and so no handler's signature shows.</summary>
internal static partial class ApiDescription
{
    public static void Configure(OpenApiOptions options, string cookie)
    {
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                document.Info = new()
                {
                    Title = "SozMap",
                    Version = Product.Version,
                    Description = "The web app's API. For research only: not a medical device.",
                };
                document.Components ??= new();
                document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
                {
                    ["session"] = new OpenApiSecurityScheme
                    {
                        Type = SecuritySchemeType.ApiKey,
                        In = ParameterLocation.Cookie,
                        Name = cookie,
                    },
                };
                document.Security = [new() { [new("session", document)] = [] }];
                return Task.CompletedTask;
            }
        );
        options.AddOperationTransformer(
            async (operation, context, cancellation) =>
            {
                var parameters = operation.Parameters ??= [];
                foreach (
                    var name in Placeholder()
                        .Matches(context.Description.RelativePath ?? "")
                        .Select(match => match.Groups[1].Value)
                        .Except(parameters.Select(known => known.Name).ToList())
                )
                    parameters.Add(Text(name, ParameterLocation.Path));
                if (context.Description.HttpMethod != "GET")
                    parameters.Add(Text(SignInSetup.TokenHeader, ParameterLocation.Header));
                var problem = new OpenApiMediaType
                {
                    Schema = await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation),
                };
                (operation.Responses ??= [])["default"] = new OpenApiResponse
                {
                    Description = "A refusal, with its cause and remedy.",
                    Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = problem },
                };
            }
        );
    }

    private static OpenApiParameter Text(string? name, ParameterLocation place) =>
        new()
        {
            Name = name,
            In = place,
            Required = true,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        };

    [GeneratedRegex(@"\{(\w+)")]
    private static partial Regex Placeholder();
}
