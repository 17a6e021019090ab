using System.Text.Json.Serialization;
using FleetPartition.Formats;
using FleetPartition.Jobs;
using FleetPartition.Server.Access;
using Grpc.Core;
using Microsoft.AspNetCore.Routing;

namespace FleetPartition.Server.Http;

/// <summary>The HTTP API's routes.</summary>
internal static class HttpApi
{
    public static IServiceCollection AddHttpApi(this IServiceCollection services) =>
        services
            .AddSingleton<MapFiles>()
            .AddSingleton<JobRoutes>()
            .AddOpenApi(OpenApiDescription.Configure)
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            });

    public static void MapHttpApi(this WebApplication app)
    {
        var routes = app.Services.GetRequiredService<JobRoutes>();
        var api = app.MapGroup("/v1").WithMetadata(EndpointKind.Http).WithTags("FleetPartition");
        var mapOut = new FileResponse([PlanFormat.GeoJson]);
        var planOut = new FileResponse(PlanFormat.All);
        var mapIn = new MapRequest();

        api.MapPost("/problems", routes.ReadProblemAsync)
            .Describe(
                "readProblem",
                "Reads a map, and returns it as GeoJSON without dividing it.",
                [mapIn, mapOut, .. Parameters.ForReading]
            );
        api.MapPost("/partitions", routes.ComputePartitionAsync)
            .Describe(
                "computePartition",
                "Divides a map and returns the result. A hang-up cancels the work, and no job is listed.",
                [mapIn, planOut, .. Parameters.ForSolving, .. Parameters.ForWriting]
            );
        api.MapPost("/jobs", routes.SubmitJobAsync)
            .Describe(
                "submitJob",
                "Stores a job. A repeat with the same Idempotency-Key returns the first job.",
                [mapIn, .. Parameters.ForSolving]
            );
        api.MapGet("/jobs", routes.ListJobsAsync)
            .Describe(
                "listJobs",
                "Lists the caller's jobs.",
                Parameters.State,
                Parameters.PageSize,
                Parameters.PageToken
            );
        api.MapGet("/jobs/{id}", routes.GetJobAsync).Describe("getJob", "Returns a job.", Parameters.Wait);
        api.MapDelete("/jobs/{id}", routes.DeleteJobAsync).Describe("deleteJob", "Removes a job that has ended.");
        api.MapPost("/jobs/{id}/cancel", routes.CancelJobAsync)
            .Describe("cancelJob", "Stops a job. One that has ended is returned as it is.");
        api.MapGet("/jobs/{id}/problem", routes.GetProblemAsync)
            .Describe("getProblem", "Returns a job's map and robots as GeoJSON.", mapOut);
        api.MapGet("/jobs/{id}/result", routes.GetResultAsync)
            .Describe(
                "getResult",
                "Returns a job's result, or the error that it failed with.",
                [planOut, .. Parameters.ForWriting, Parameters.Wait]
            );
        api.Map("/{*rest}", NoSuchRoute).ExcludeFromDescription();
        app.MapOpenApi("/openapi.json");
    }

    private static void Describe(
        this RouteHandlerBuilder route,
        string name,
        string summary,
        params object[] metadata
    ) => route.WithName(name).WithSummary(summary).WithMetadata(metadata);

    private static Task NoSuchRoute(HttpContext call) =>
        throw new ServiceException(
            StatusCode.NotFound,
            "ROUTE_NOT_FOUND",
            $"There is no route {call.Request.Method} {call.Request.Path}. /openapi.json lists them."
        );
}
