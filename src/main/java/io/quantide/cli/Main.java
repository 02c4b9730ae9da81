package io.quantide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quantide.config.UsageException;
import io.quantide.format.SafeText;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code quantide} command. Exits with 0 on success, 2 for bad usage or input, else 1. */
@Command(
    name = "quantide",
    description = "A streaming probabilistic forecaster.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    sortSynopsis = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100)
public final class Main {
  /** Each is the class NameCommand, loaded only when wanted, so a short command starts quickly. */
  private static final List<String> COMMANDS =
      List.of("demo", "serve", "load", "forecast", "backtest");

  /** A setting that lacked its quotes or its --set is echoed as a stray argument. */
  private static final Pattern SECRET =
      Pattern.compile("(?i)((?:password|secret|token|jaas)[\\w.]*=).*");

  private final InputStream in;
  private final Map<String, String> environment;

  private Main(InputStream in, Map<String, String> environment) {
    this.in = in;
    this.environment = environment;
  }

  public static void main(String[] args) {
    PrintWriter out = writer(FileDescriptor.out);
    PrintWriter err = writer(FileDescriptor.err);
    System.exit(run(System.getenv(), System.in, out, err, args));
  }

  /** Runs a command with no environment and no standard input, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(Map.of(), InputStream.nullInputStream(), out, err, args);
  }

  static int run(
      Map<String, String> environment,
      InputStream in,
      PrintWriter out,
      PrintWriter err,
      String... args) {
    CommandLine line = new CommandLine(new Main(in, environment));
    boolean named = args.length > 0 && COMMANDS.contains(args[0]);
    for (String name : named ? List.of(args[0]) : COMMANDS) {
      line.addSubcommand(name, command(name));
    }
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((problem, all) -> misused(problem, err))
        .setExecutionExceptionHandler((problem, command, parsed) -> failed(problem, err));
    try {
      if (args.length == 0) {
        line.usage(err);
        return ExitCode.USAGE;
      }
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      say(err, "out of memory; allow more, as with JAVA_OPTS=-Xmx4g");
      return ExitCode.SOFTWARE;
    } finally {
      out.flush();
      err.flush();
    }
  }

  InputStream in() {
    return in;
  }

  Map<String, String> environment() {
    return environment;
  }

  /** Writes one line that is not a result. */
  static void say(PrintWriter err, String message) {
    err.println("quantide: " + SafeText.terminal(message));
    err.flush();
  }

  private static Class<?> command(String name) {
    String type = Character.toUpperCase(name.charAt(0)) + name.substring(1) + "Command";
    try {
      return Class.forName(Main.class.getPackageName() + "." + type);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static int misused(ParameterException problem, PrintWriter err) {
    List<String> near =
        problem instanceof UnmatchedArgumentException unknown
            ? unknown.getSuggestions()
            : List.of();
    String command = problem.getCommandLine().getCommandSpec().qualifiedName();
    say(
        err,
        SECRET.matcher(String.valueOf(problem.getMessage())).replaceAll("$1...")
            + (near.isEmpty() ? "." : ". Did you mean '" + near.get(0) + "'?")
            + " See '"
            + command
            + " --help'.");
    return ExitCode.USAGE;
  }

  /** An exception's own message if it was written for users, and otherwise its class too. */
  static String describe(Exception problem) {
    boolean explained =
        problem instanceof IllegalArgumentException
            || problem instanceof IllegalStateException
            || problem instanceof UncheckedIOException
            || problem.getClass().getName().startsWith("io.quantide.");
    String message = problem.getMessage();
    return explained && message != null ? message : problem.toString();
  }

  private static int failed(Exception problem, PrintWriter err) {
    say(err, describe(problem));
    if (Boolean.getBoolean("quantide.trace")) {
      problem.printStackTrace(err);
    }
    return problem instanceof UsageException ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  /** UTF-8 whatever the locale. Unlike System.out, it lets a failed write be seen. */
  private static PrintWriter writer(FileDescriptor stream) {
    return new PrintWriter(
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8)), true);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"quantide " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
