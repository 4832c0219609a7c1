/** What every HTTP route shares: routing, signing in, request ids and problem documents. Endpoints may block. */
@NullMarked
package dev.satchel.server.http;

import org.jspecify.annotations.NullMarked;
