package dev.satchel.client.remotes.s3;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.remotes.plain.SiteStage;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.SatchelException;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Puts the failures of S3 into sentences that say what to do. */
final class S3Problems {
    private S3Problems() {}

    static SatchelException of(SdkException failure, String bucket) {
        for (Throwable link = failure; link != null; link = link.getCause()) {
            if (link instanceof SatchelException own) {
                return own;
            }
        }
        SatchelException problem = failure instanceof S3Exception refusal
                ? ofRefusal(refusal, bucket)
                : ProblemCode.UNREACHABLE.exception(
                        "The answer for the bucket %s was not one of S3. Check the address and your connection.",
                        bucket);
        return problem.causedBy(failure);
    }

    static String codeOf(S3Exception refusal) {
        return refusal.awsErrorDetails() == null
                ? ""
                : requireNonNullElse(refusal.awsErrorDetails().errorCode(), "");
    }

    private static SatchelException ofRefusal(S3Exception refusal, String bucket) {
        String code = codeOf(refusal);
        String answer = ("HTTP " + refusal.statusCode() + " " + code).strip();
        return switch (code) {
            case "InvalidAccessKeyId", "SignatureDoesNotMatch", "ExpiredToken", "InvalidToken" ->
                ProblemCode.UNAUTHORIZED.exception("The store does not take your keys (%s). Check them.", code);
            case "RequestTimeTooSkewed" ->
                ProblemCode.UNAUTHORIZED.exception("This computer's clock is too far from the store's. Set it.");
            case "NoSuchBucket" ->
                ProblemCode.NOT_FOUND.exception(
                        "There is no bucket called %s. Check the address, or make the bucket.", bucket);
            case "NoSuchUpload" -> SiteStage.expired();
            case "BadDigest", "XAmzContentSHA256Mismatch", "IncompleteBody" ->
                ProblemCode.CORRUPT_CONTENT.exception("Content was damaged on its way to the store. Try again.");
            case "PermanentRedirect", "AuthorizationHeaderMalformed" ->
                ProblemCode.INVALID_ADDRESS.exception(
                        "The bucket %s is in another region. Add region=NAME to the address.", bucket);
            case "QuotaExceeded", "XMinioStorageFull" -> full(bucket);
            case "RequestTimeout" -> unavailable(answer);
            default -> ofStatus(refusal.statusCode(), answer, bucket);
        };
    }

    private static SatchelException ofStatus(int status, String answer, String bucket) {
        return switch (status) {
            case 401 ->
                ProblemCode.UNAUTHORIZED.exception("The store does not take your keys (%s). Check them.", answer);
            case 403 ->
                ProblemCode.FORBIDDEN.exception(
                        "Your keys may not do this in the bucket %s (%s). Check them and its policy.", bucket, answer);
            case 500 ->
                ProblemCode.INTERNAL.exception(
                        "The store failed (%s). Try again; if it stays, it may be unable to hold one of the names.",
                        answer);
            case 507 -> full(bucket);
            // A failure may also come inside a 200.
            case 200, 408, 409, 429, 502, 503, 504 -> unavailable(answer);
            default ->
                ProblemCode.INVALID_REQUEST.exception(
                        "The store refused a request (%s). Check the address, and the names that you send.", answer);
        };
    }

    private static SatchelException full(String bucket) {
        return ProblemCode.REMOTE_FULL.exception("The bucket %s is full. Ask its administrator for room.", bucket);
    }

    private static SatchelException unavailable(String answer) {
        return ProblemCode.UNAVAILABLE.exception("The store cannot serve now (%s). Try again later.", answer);
    }
}
