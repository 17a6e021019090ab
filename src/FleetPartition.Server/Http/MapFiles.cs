using System.Text.Json;
using FleetPartition.Core;
using FleetPartition.Formats;
using FleetPartition.Jobs;
using FleetPartition.Jobs.Delivery;
using FleetPartition.Jobs.Intake;
using FleetPartition.Jobs.Messages;
using FleetPartition.Jobs.Storage;
using FleetPartition.Server.Access;

namespace FleetPartition.Server.Http;

/// <summary>Turns uploads into problems, and stored jobs into downloads.</summary>
internal sealed class MapFiles(ServiceSettings settings, ClientLimits limits, RequestWork work)
{
    private const int LightUploadBytes = 256 << 10;

    /// <summary>
    /// Text can spell a vertex in a third of protobuf's bytes, and is held as a tree while it is read.
    /// </summary>
    private const int TextWeight = 8;

    /// <summary>The upload as it was read, and as a job stores it.</summary>
    public async Task<(ImportedMap Map, StoredProblem Stored)> ReadAsync(HttpContext call, Arguments arguments)
    {
        using var reservation = await limits.ReserveMemoryAsync(
            call.Request.ContentLength ?? settings.MaxRequestBytes,
            TextWeight,
            call.RequestAborted
        );
        var upload = await Upload.ReadAsync(call.Request, arguments);
        var reading = new ReadOptions
        {
            RobotCount = Parameters.Robots.From(arguments),
            Robots = upload.Robots,
            Previous = upload.Previous,
            Progress = arguments.All(Parameters.Progress.Name),
            Obstacles = upload.Obstacles,

            // The workspace, the zones and the plan in force may each be as large as the limit, which is held exactly
            // later.
            MaxVertices = int.CreateSaturating(3L * settings.Jobs.MaxVertices + settings.Jobs.MaxRobots),
        };
        if (reading is { RobotCount: not null, Robots: not null })
            throw ServiceException.Invalid(
                "INVALID_PARAMETER",
                "robots",
                "Give the robots as a count or as a file, not both."
            );
        ProblemSize.RequireRobots(settings.Jobs, reading.RobotCount ?? 0);

        return await work.IntakeAsync(
            Client.Of(call),
            upload.Bytes <= LightUploadBytes ? Lane.Light : Lane.Heavy,
            cancellation =>
            {
                var (format, export) = Parameters.ExportOf(arguments);
                var given = MapReader
                    .Read(upload.Map, Parameters.ReadingOf(arguments, reading), cancellation)
                    .WithOptions(option => Parameters.TextOf(option, arguments));
                var map = PlanWriter.Prepare(given, format, export);
                var problem = map.Problem.ToMessage();
                problem.PreviousJobId = Parameters.PreviousJobId.From(arguments) ?? "";
                var stored = new StoredProblem(
                    problem,
                    JsonSerializer.Serialize(
                        new MapSource(map.Placement.ToJson(), map.Notices),
                        JsonSerializerOptions.Web
                    )
                );
                return (map, stored);
            },
            call.RequestAborted
        );
    }

    public Task<IResult> WriteCaseAsync(HttpContext call, StoredProblem stored, Lane lane) =>
        WriteCaseAsync(call, () => Restore(stored), lane);

    public Task<IResult> WriteCaseAsync(HttpContext call, Func<ImportedMap> map, Lane lane) =>
        work.ExportAsync(
            Client.Of(call),
            lane,
            _ => Download(PlanWriter.WriteCase(map()), PlanFormat.GeoJson),
            call.RequestAborted
        );

    /// <remarks>An archive is heavy whatever its job was: a plain hall can have masks of millions of cells.</remarks>
    public async Task<IResult> WritePlanAsync(
        HttpContext call,
        StoredProblem stored,
        V1.Partition result,
        Arguments arguments,
        Lane lane
    )
    {
        var (format, options) = Parameters.ExportOf(arguments);
        var (file, notices) = await work.ExportAsync(
            Client.Of(call),
            format.Extension is null ? Lane.Heavy : lane,
            cancellation =>
            {
                var map = Restore(stored);
                var partition = result.ToModel();
                var answer = partition with { Notices = [.. map.Notices, .. partition.Notices] };
                var exported = PlanWriter.Export(map.Problem, answer, format, map.Placement, options, cancellation);

                // Only the GeoJSON answer holds the plan's own notices.
                return (
                    exported.AsOneFile(),
                    format == PlanFormat.GeoJson ? exported.Notices : [.. exported.Notices, .. answer.Notices]
                );
            },
            call.RequestAborted
        );
        if (notices.Count > 0)
            call.Response.Headers[NoticesHeader.Name] = NoticesHeader.Of(notices);
        return Download(file, format);
    }

    private static ImportedMap Restore(StoredProblem stored) =>
        stored.Source is { } json
        && JsonSerializer.Deserialize<MapSource>(json, JsonSerializerOptions.Web) is { } source
            ? new(stored.Problem.ToModel(), source.Notices, MapPlacement.FromJson(source.Placement))
            : new(stored.Problem.ToModel(), [], MapPlacement.None);

    private static IResult Download(NamedFile file, PlanFormat format) =>
        Results.Bytes(file.Content, format.MediaType, file.Name);

    /// <summary>What an uploaded map has beyond its problem. It is stored with the job.</summary>
    private sealed record MapSource(string Placement, IReadOnlyList<Notice> Notices);
}
