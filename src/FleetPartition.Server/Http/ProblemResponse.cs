using System.ComponentModel;
using System.Globalization;
using FleetPartition.Jobs;
using Grpc.Core;
using Microsoft.AspNetCore.WebUtilities;

namespace FleetPartition.Server.Http;

[Description("An error, as problem details (RFC 9457).")]
internal sealed record ProblemResponse
{
    public const string MediaType = "application/problem+json";

    [Description("The name of the HTTP status.")]
    public required string Title { get; init; }

    [Description("The HTTP status.")]
    public required int Status { get; init; }

    [Description("A stable name for the cause, in UPPER_SNAKE case. Later releases may add names.")]
    public required string Reason { get; init; }

    [Description("The cause, for a person.")]
    public required string Detail { get; init; }

    [Description("The parameter, file or part of the problem at fault.")]
    public string? Field { get; init; }

    [Description("The robot at fault.")]
    public string? RobotId { get; init; }

    [Description("Where the fault lies, in the map's coordinates.")]
    public Place? Place { get; init; }

    [Description("With SEVERAL_MAPS: the values of the parameter layer to pick from.")]
    public IReadOnlyList<string>? Choices { get; init; }

    public static ProblemResponse From(ServiceException error) =>
        new()
        {
            Title = ReasonPhrases.GetReasonPhrase(StatusOf(error)),
            Status = StatusOf(error),
            Reason = error.Reason,
            Detail = error.Message,
            Field = error.FieldInProblem,
            RobotId = error.RobotId,
            Place = error.Place is { } place ? new(place.X, place.Y) : null,
            Choices = error.Choices.Count > 0 ? error.Choices : null,
        };

    public static Task WriteAsync(HttpResponse response, ServiceException error)
    {
        response.StatusCode = StatusOf(error);
        if (error.Code == StatusCode.Unauthenticated)
            response.Headers.WWWAuthenticate = "Bearer";
        if (error.RetryAfter is { } delay)
            response.Headers.RetryAfter = Math.Ceiling(delay.TotalSeconds).ToString(CultureInfo.InvariantCulture);
        return response.WriteAsJsonAsync(From(error), options: null, MediaType);
    }

    private static int StatusOf(ServiceException error) =>
        error switch
        {
            { Reason: "REQUEST_TOO_LARGE" } => StatusCodes.Status413PayloadTooLarge,
            { Reason: "DATABASE_FULL" or "OUT_OF_MEMORY" } => StatusCodes.Status507InsufficientStorage,
            { Code: StatusCode.InvalidArgument } => StatusCodes.Status400BadRequest,
            { Code: StatusCode.Unauthenticated } => StatusCodes.Status401Unauthorized,
            { Code: StatusCode.PermissionDenied } => StatusCodes.Status403Forbidden,
            { Code: StatusCode.NotFound } => StatusCodes.Status404NotFound,
            { Code: StatusCode.AlreadyExists or StatusCode.FailedPrecondition or StatusCode.Cancelled } =>
                StatusCodes.Status409Conflict,
            { Code: StatusCode.ResourceExhausted } => StatusCodes.Status429TooManyRequests,
            { Code: StatusCode.Unavailable } => StatusCodes.Status503ServiceUnavailable,
            { Code: StatusCode.DeadlineExceeded } => StatusCodes.Status504GatewayTimeout,
            _ => StatusCodes.Status500InternalServerError,
        };
}

[Description("A point. On the ellipsoid, x is longitude and y is latitude.")]
internal sealed record Place(double X, double Y);
