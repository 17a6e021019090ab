# The SDK runs on the builder's own processor and compiles for the target's, so no emulation is needed.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props LICENSE THIRD-PARTY-NOTICES.txt ./
COPY protos protos
COPY examples/maps examples/maps
COPY src src
RUN dotnet publish src/FleetPartition.Cli --configuration Release --arch $TARGETARCH --no-self-contained --output artifacts/publish

# This stage only copies files: a RUN here would need emulation.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /source/artifacts/publish /app
COPY --chown=1654:1654 deploy/data /data
COPY deploy/fleetpartition.sh /usr/local/bin/fleetpartition
ENV PATH=/app:$PATH

# The base image's user "app", by number so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /data
VOLUME /data

# It listens on every address, so it starts only with keys, client certificates or FLEETPARTITION_ALLOW_ANONYMOUS=true.
ENV FLEETPARTITION_HOST=0.0.0.0 \
    FLEETPARTITION_PROBE_PORT=8081 \
    FLEETPARTITION_DATABASE=/data/fleetpartition.db \
    FLEETPARTITION_LOG_FORMAT=json

# Large requests leave gaps in the heap. Closing them sooner keeps the process well inside a memory limit.
ENV DOTNET_GCConserveMemory=5
EXPOSE 5000 8080 8081
HEALTHCHECK --interval=10s --timeout=5s --start-period=15s CMD ["fleetpartition", "health"]
ENTRYPOINT ["fleetpartition"]
CMD ["serve"]
