package dev.satchel.desktop.cli.server;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.Cancellation;
import dev.satchel.desktop.cli.context.CliCommand;
import dev.satchel.desktop.cli.context.CommandContext;
import dev.satchel.desktop.cli.output.CommandOutput;
import dev.satchel.desktop.cli.output.ExitCode;
import dev.satchel.server.NetworkExposure;
import dev.satchel.server.SatchelServer;
import dev.satchel.server.ServerOptions;
import dev.satchel.server.http.PathPrefix;
import dev.satchel.server.tls.PemFiles;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Runs a server, until it is stopped.",
        footer = "%nSATCHEL_TOKEN gives it an admin token. With none, the first start makes one and shows it once.")
public final class ServeCommand implements CliCommand {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            required = true,
            description = "The folder with its settings and data. Required.")
    String data = "";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port to listen on; ${DEFAULT-VALUE} if not given, and 0 takes a free one.")
    int port = 8640;

    @Option(names = "--host", paramLabel = "H", description = "The address to listen on; loopback if not given.")
    @Nullable
    String host;

    @Option(names = "--catalog", paramLabel = "JDBC_URL", description = "Keeps the catalog in PostgreSQL.")
    @Nullable
    String catalog;

    @Option(names = "--store", paramLabel = "S3_URL", description = "Keeps the content in S3.")
    @Nullable
    String store;

    @Option(names = "--tls-cert", paramLabel = "PEM", description = "Serves HTTPS with this certificate chain.")
    @Nullable
    String certificate;

    @Option(names = "--tls-key", paramLabel = "PEM", description = "Its private key, if that is in another file.")
    @Nullable
    String key;

    @Option(names = "--allow-plain-http", description = "Allows a --host beyond loopback without TLS.")
    boolean plain;

    @Option(names = "--prefix", paramLabel = "PATH", description = "The path under which a proxy shows the server.")
    String prefix = "";

    @Override
    public ExitCode run(CommandContext context) {
        CommandOutput output = context.output();
        try (SatchelServer server = SatchelServer.start(options(context))) {
            output.result("url", server.uri())
                    .result("adminToken", server.newAdminToken().orElse(null));
            server.newAdminToken()
                    .ifPresent(token -> output.line("The admin token, which is shown only this once: " + token));
            output.line("Serving at " + server.uri());
            output.finish();
            CompletableFuture<Boolean> stopped = new CompletableFuture<>();
            try (Cancellation.Registration registration =
                    context.cancellation().onCancel(() -> stopped.complete(true))) {
                stopped.join();
            }
        }
        return ExitCode.DONE;
    }

    private ServerOptions options(CommandContext context) {
        if (port < 0 || port > 65_535) {
            throw context.usage("--port must be from 0 to 65535");
        }
        ServerOptions options = DataOptions.in(context.path(data))
                .withPort(port)
                .withExposure(exposure(context))
                .withCatalog(catalog)
                .withStore(store)
                .orAsSet()
                .withAdminToken(context.invocation().token().orElse(null));
        return host == null ? options : options.withHost(host);
    }

    private NetworkExposure exposure(CommandContext context) {
        if (certificate == null && key != null) {
            throw context.usage("--tls-key needs --tls-cert");
        }
        PemFiles tls = certificate == null
                ? null
                : new PemFiles(context.path(certificate), context.path(requireNonNullElse(key, certificate)));
        return new NetworkExposure(tls, plain, PathPrefix.parse(prefix));
    }
}
