package dev.satchel.testkit.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * One client's connection. Requests are followed as HTTP/1.1 if they look like it, and anything else is passed on raw.
 * Replies need no parsing, since no client here sends a request before it has the last reply.
 */
final class RelayedConnection {
    private static final int BUFFER_BYTES = 64 << 10;

    private final Socket client;
    private final Socket server;
    private final Conditions conditions;
    private final Wire up;
    private final Wire down;
    private final byte[] requestBuffer = new byte[BUFFER_BYTES];
    private volatile Exchange exchange = new Exchange(null);

    /** A request and its reply, with how far each has got. */
    private static final class Exchange {
        final @Nullable Fault fault;
        volatile boolean answeredByLink;
        long bodyBytes;
        long replyBytes;

        Exchange(@Nullable Fault fault) {
            this.fault = fault;
            this.answeredByLink = fault instanceof Fault.Answer;
        }
    }

    RelayedConnection(Socket client, Socket server, Conditions conditions, Wire up, Wire down) {
        this.client = client;
        this.server = server;
        this.conditions = conditions;
        this.up = up;
        this.down = down;
    }

    void relayRequests() {
        try {
            InputStream in = new BufferedInputStream(client.getInputStream());
            if (looksLikeHttp(in)) {
                relayHttp(in);
            } else {
                for (int count = in.read(requestBuffer); count >= 0; count = in.read(requestBuffer)) {
                    up.send(requestBuffer, count);
                }
            }
            up.drain();
            server.shutdownOutput();
        } catch (IOException e) {
            reset();
            up.drain();
        }
    }

    void relayReplies() {
        byte[] buffer = new byte[BUFFER_BYTES];
        try (client;
                server) {
            InputStream in = server.getInputStream();
            int count = in.read(buffer);
            while (count >= 0 && relayReply(buffer, count)) {
                count = in.read(buffer);
            }
            down.drain();
        } catch (IOException e) {
            reset();
            down.drain();
        }
    }

    void reset() {
        reset(client);
        reset(server);
    }

    static void reset(Socket socket) {
        try (socket) {
            socket.setSoLinger(true, 0);
        } catch (IOException alreadyClosed) {
            // That was the aim.
        }
    }

    private void relayHttp(InputStream in) throws IOException {
        for (String head = readHead(in); !head.isEmpty(); head = readHead(in)) {
            SeenRequest request = SeenRequest.parse(head);
            Fault fault = conditions.meet(request);
            exchange = new Exchange(fault);
            if (fault instanceof Fault.Before before) {
                before.action().run();
            }
            forward(head);
            if (request.isChunked()) {
                relayChunks(in);
            } else if (!(exchange.answeredByLink && request.headers().containsKey("expect"))) {
                relayBody(in, request.length());
            }
            if (exchange.answeredByLink) {
                down.send((fault instanceof Fault.Answer answer ? answer : Fault.status(413)).toBytes());
                return;
            }
        }
    }

    private void relayChunks(InputStream in) throws IOException {
        long size;
        do {
            String line = readLine(in);
            if (line.isEmpty()) {
                throw new EOFException();
            }
            size = Long.parseLong(line.split(";")[0].strip(), 16);
            if (exchange.bodyBytes + size > conditions.largestBody()) {
                exchange.answeredByLink = true;
            }
            forward(line);
            relayBody(in, size);
            forward(readHead(in));
        } while (size > 0);
    }

    private void relayBody(InputStream in, long length) throws IOException {
        for (long left = length; left > 0; ) {
            int count = in.read(requestBuffer, 0, (int) Math.min(left, requestBuffer.length));
            if (count < 0) {
                throw new EOFException();
            }
            long start = exchange.bodyBytes;
            exchange.bodyBytes += count;
            left -= count;
            if (exchange.fault instanceof Fault.CutRequest cut && (left == 0 || start + count > cut.after())) {
                up.send(requestBuffer, (int) Math.min(count - 1, cut.after() - start));
                throw new SocketException("Cut");
            }
            if (exchange.fault instanceof Fault.CorruptRequest corrupt) {
                invert(requestBuffer, count, corrupt.offset() - start);
            }
            if (!exchange.answeredByLink) {
                up.send(requestBuffer, count);
            }
        }
    }

    private void forward(String text) throws IOException {
        if (!exchange.answeredByLink) {
            up.send(text.getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    /** Returns whether the connection goes on. */
    private boolean relayReply(byte[] buffer, int count) throws IOException {
        Exchange current = exchange;
        long start = current.replyBytes;
        if (current.answeredByLink) {
            return true;
        }
        if (start == 0 && new String(buffer, 0, Math.min(count, 12), UTF_8).equals("HTTP/1.1 100")) {
            down.send(buffer, count);
            return true;
        }
        current.replyBytes += count;
        if (current.fault instanceof Fault.ReplaceReply replace) {
            down.send(replace.answer().toBytes());
            return false;
        } else if (current.fault instanceof Fault.CutReply cut && start + count > cut.after()) {
            down.send(buffer, (int) (cut.after() - start));
            reset();
            return false;
        } else if (current.fault instanceof Fault.CorruptReply corrupt) {
            invert(buffer, count, corrupt.offset() - start);
        } else if (current.fault instanceof Fault.After after && start == 0) {
            after.action().run();
        }
        down.send(buffer, count);
        return true;
    }

    private static void invert(byte[] buffer, int count, long index) {
        if (index >= 0 && index < count) {
            buffer[(int) index] = (byte) ~buffer[(int) index];
        }
    }

    private static boolean looksLikeHttp(InputStream in) throws IOException {
        in.mark(4);
        String start = new String(in.readNBytes(4), UTF_8);
        in.reset();
        return start.matches("[A-Z]{3}[A-Z ]");
    }

    /** Reads up to and including an empty line. */
    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        String line;
        do {
            line = readLine(in);
            head.append(line);
        } while (!line.isBlank());
        return head.toString();
    }

    private static String readLine(InputStream in) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next >= 0; next = in.read()) {
            line.append((char) next);
            if (next == '\n') {
                return line.toString();
            }
        }
        return "";
    }
}
