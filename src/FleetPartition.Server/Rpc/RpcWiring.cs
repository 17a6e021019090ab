using FleetPartition.Server.Access;

namespace FleetPartition.Server.Rpc;

internal static class RpcWiring
{
    /// <summary>Health and reflection take only names.</summary>
    private const int SmallMessageBytes = 16 << 10;

    public static IServiceCollection AddRpcs(this IServiceCollection services, ServiceSettings settings)
    {
        services
            .AddGrpc(grpc => grpc.MaxReceiveMessageSize = SmallMessageBytes)
            .AddServiceOptions<PartitionRpcs>(grpc =>
            {
                grpc.MaxReceiveMessageSize = settings.MaxRequestBytes;
                grpc.Interceptors.Add<RpcErrors>();
            });
        return services.AddSingleton<PartitionRpcs>().AddSingleton<RpcErrors>().AddGrpcReflection();
    }

    public static void MapRpcs(this WebApplication app)
    {
        app.MapGrpcService<PartitionRpcs>().WithMetadata(EndpointKind.Rpc);
        app.MapGrpcReflectionService().WithMetadata(EndpointKind.Reflection);
    }
}
