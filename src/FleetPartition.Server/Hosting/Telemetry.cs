using System.Globalization;
using FleetPartition.Jobs;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Serilog;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace FleetPartition.Server.Hosting;

/// <summary>
/// Logs to standard output, metrics for Prometheus, and traces to wherever OpenTelemetry's own variables say.
/// </summary>
internal static class Telemetry
{
    private const string TextTemplate = "{Timestamp:HH:mm:ss.fff} {Level:u3} {Message:lj}{NewLine}{Exception}";

    public static void AddTelemetry(this WebApplicationBuilder builder, ServiceSettings settings)
    {
        builder.Services.AddSerilog(
            (services, log) => ConfigureLog(log.ReadFrom.Services(services), settings),
            preserveStaticLogger: true
        );

        var variables = Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal));
        builder.Configuration.AddInMemoryCollection(
            variables.ToDictionary(name => name, Environment.GetEnvironmentVariable)
        );
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("fleetpartition").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics.AddMeter(JobTelemetry.Name, "System.Runtime").AddPrometheusExporter());
        if (
            !string.IsNullOrEmpty(
                builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]
                    ?? builder.Configuration["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"]
            )
        )
            telemetry.WithTracing(traces =>
                traces
                    .AddSource(JobTelemetry.Name)
                    .AddAspNetCoreInstrumentation(calls => calls.Filter = IsWorthTracing)
                    .AddOtlpExporter()
            );
    }

    private static bool IsWorthTracing(HttpContext call) =>
        call.Request.Path.StartsWithSegments("/v1")
        || call.Request.Path.StartsWithSegments("/" + V1.PartitionService.Descriptor.FullName);

    private static void ConfigureLog(LoggerConfiguration log, ServiceSettings settings)
    {
        var libraries = settings.LogLevel > LogEventLevel.Warning ? settings.LogLevel : LogEventLevel.Warning;
        log.MinimumLevel.Is(libraries)
            .MinimumLevel.Override("FleetPartition", settings.LogLevel)
            // These repeat, with a stack trace or at every probe, what is reported once in our own words.
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal);
        if (settings.JsonLogs)
            log.WriteTo.Console(new RenderedCompactJsonFormatter());
        else
            log.WriteTo.Console(outputTemplate: TextTemplate, formatProvider: CultureInfo.InvariantCulture);
    }
}
