using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FleetPartition.Service.Tests.Processes;

public sealed class TraceExportTests
{
    [Fact]
    public async Task Spans_reach_the_collector_that_the_environment_names_and_hold_no_key()
    {
        const string Key = "0123456789abcdef";
        var received = new ConcurrentQueue<string>();
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var collector = builder.Build();
        collector.Run(
            async (HttpContext call) =>
                received.Enqueue(await new StreamReader(call.Request.Body, Encoding.Latin1).ReadToEndAsync())
        );
        await collector.StartAsync();
        await using var service = new ServiceProcess();
        service.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single();
        service.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        service.Variables["OTEL_BSP_SCHEDULE_DELAY"] = "100";
        service.Variables["FLEETPARTITION_API_KEYS"] = $"farm:{Key}";
        await service.LaunchAsync();

        var job = await service.Client.SubmitJobAsync(
            new() { Problem = Problems.Field() },
            Calls.Patiently.WithHeaders(new() { { "authorization", $"Bearer {Key}" } })
        );

        foreach (var text in new[] { "SubmitJob", "solve", job.Id })
            await Machine.UntilAsync($"a span has {text}", () => received.Any(batch => batch.Contains(text)));
        Assert.DoesNotContain(Key, string.Concat(received) + service.Log);
    }
}
