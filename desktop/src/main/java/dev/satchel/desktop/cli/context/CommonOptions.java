package dev.satchel.desktop.cli.context;

import dev.satchel.client.Workspace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The top of the command line, with the options that every command takes. */
@Command(
        name = "satchel",
        description = "Delivers a set of files whole or not at all. With no command, it opens the window.",
        synopsisSubcommandLabel = "[COMMAND]",
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:done",
            "1:failed",
            "2:wrong usage",
            "3:safe in the journal, but the remote is out of reach",
            "4:blocked: it needs a decision, a sign-in or a missing file"
        },
        footer = "%nSATCHEL_TOKEN holds the remote's token or password, and SATCHEL_OPTS options for Java.")
public final class CommonOptions {
    // Declared for the help only. ForwardingArguments reads it earlier, to find the process that runs the command.
    @Option(
            names = "--home",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            order = 100,
            description = "Satchel's home folder, with the journal and settings (SATCHEL_HOME).")
    @Nullable
    String home;

    @Option(
            names = "--remote",
            paramLabel = "NAME|URL",
            scope = ScopeType.INHERIT,
            order = 101,
            description = "The remote to use (SATCHEL_REMOTE).")
    @Nullable
    String remote;

    @Option(
            names = "--tx",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            order = 102,
            description = "Works on the open transaction of this name, not the default one.")
    String transaction = Workspace.DEFAULT_NAME;

    @Option(
            names = "--allow-http",
            scope = ScopeType.INHERIT,
            order = 102,
            description = "Allows sending the token to this host unencrypted, from now on.")
    boolean allowHttp;

    @Option(names = "--json", scope = ScopeType.INHERIT, order = 103, description = "Prints one JSON object.")
    public boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            order = 104,
            description = "Shows this help.")
    public boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            order = 105,
            description = "Shows the version.")
    public boolean version;
}
