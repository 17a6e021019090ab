using System.Text.Json.Nodes;
using FleetPartition.Formats;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace FleetPartition.Server.Http;

/// <summary>Endpoint metadata: the body is an <see cref="Upload"/>.</summary>
internal sealed class MapRequest;

/// <summary>Endpoint metadata: the answer is a file in one of these formats.</summary>
internal sealed record FileResponse(IReadOnlyList<PlanFormat> Formats);

/// <summary>Adds to the generated description what the routes read and write by themselves.</summary>
internal static class OpenApiDescription
{
    private const string KeyScheme = "apiKey";

    public static void Configure(OpenApiOptions options) =>
        options.AddOperationTransformer(DescribeOperationAsync).AddDocumentTransformer(DescribeServiceAsync);

    private static Task DescribeServiceAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new()
        {
            Title = "FleetPartition",
            Version = "v1",
            Description = "Divides a workspace between robots.",
        };
        document.Servers = [new() { Url = "/" }];
        document.AddComponent<IOpenApiSecurityScheme>(
            KeyScheme,
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "Needed if the service has API keys.",
            }
        );
        document.Security = [new() { [new(KeyScheme, document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static Task DescribeOperationAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.Parameters = [.. operation.Parameters ?? [], .. metadata.OfType<Parameter>().Select(Describe)];
        if (metadata.OfType<MapRequest>().Any())
            operation.RequestBody = DescribeUpload();
        operation.Responses ??= [];
        if (metadata.OfType<FileResponse>().FirstOrDefault() is { } file)
        {
            var types = file.Formats.Select(format => format.MediaType).Distinct();
            operation.Responses["200"] = new OpenApiResponse
            {
                Description = "The file.",
                Content = types.ToDictionary(type => type, _ => new OpenApiMediaType { Schema = File() }),
            };
        }

        // The schema is a component already, as a job's error.
        var problem = new OpenApiMediaType
        {
            Schema = new OpenApiSchemaReference(nameof(ProblemResponse), context.Document),
        };
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "An error.",
            Content = new Dictionary<string, OpenApiMediaType> { [ProblemResponse.MediaType] = problem },
        };
        return Task.CompletedTask;
    }

    private static OpenApiParameter Describe(Parameter parameter) =>
        new()
        {
            Name = parameter.Name,
            In = ParameterLocation.Query,
            Description = parameter.Description,
            Schema = parameter.IsRepeated
                ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = SchemaOf(parameter) }
                : SchemaOf(parameter),
        };

    private static OpenApiSchema SchemaOf(Parameter parameter) =>
        new()
        {
            Type = parameter.Type,
            Enum = parameter.Words.Count == 0 ? null : [.. parameter.Words.Select(word => (JsonNode)word)],
        };

    private static OpenApiRequestBody DescribeUpload()
    {
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "map" },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["map"] = new OpenApiSchema
                {
                    Type = JsonSchemaType.Array,
                    Items = File(),
                    Description = "The map's file, or files for a ROS map or a shapefile.",
                },
                ["robots"] = File("A table or a map of robots, in place of the map's own."),
                ["obstacles"] = File("A second map, whose polygons and closed lines are obstacles."),
                ["previous"] = File("An earlier result in GeoJSON, as the plan in force."),
            },
        };
        return new()
        {
            Required = true,
            Description =
                "A map in any format that the command line reads. "
                + "A form may also hold the query's parameters as fields.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["multipart/form-data"] = new() { Schema = form },
                ["application/octet-stream"] = new() { Schema = File() },
            },
        };
    }

    private static OpenApiSchema File(string? description = null) =>
        new()
        {
            Type = JsonSchemaType.String,
            Format = "binary",
            Description = description,
        };
}
