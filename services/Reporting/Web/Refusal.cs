using System.Text.Json;
using MassTransit;
using Microsoft.AspNetCore.Http;
using SozMap.Contracts;
using SozMap.Storage;

namespace SozMap.Reporting.Web;

/// <summary>An answer other than success. The message is for the user, and names the cause and the remedy.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;

    public static Refusal Missing(string what) =>
        new(StatusCodes.Status404NotFound, $"There is no such {what}. Go back to the inbox and open it from there.");

    public static Refusal Conflict(string message) => new(StatusCodes.Status409Conflict, message);

    /// <summary>Null when the fault is ours.</summary>
    public static Refusal? Of(Exception error) =>
        error switch
        {
            Refusal refusal => refusal,
            InputException => new(400, FormWording.Of(error.Message)),
            BadHttpRequestException { InnerException: JsonException json } => new(
                400,
                $"The request's JSON cannot be read at {json.Path ?? "$"}: {json.Message}"
            ),
            BadHttpRequestException { StatusCode: 413 } => new(
                413,
                "The request is larger than SozMap takes. Send less at a time."
            ),
            BadHttpRequestException bad => new(bad.StatusCode, bad.Message),
            MissingArtefactException => new(
                404,
                "Part of this analysis is not in the store. "
                    + "It may still be running, or its patient may have been erased."
            ),
            StoreUnavailableException => new(503, "The store cannot be reached. Try again in a moment."),
            RequestException => new(503, "The statistics service does not answer. Try again in a moment."),
            _ => null,
        };
}

/// <summary>The body of every refusal (RFC 9457).</summary>
internal sealed record Problem(int Status, string Detail);
