/** The HTTP API, the Prometheus metrics, the dashboard, and the report that shares its charts. */
@NullMarked
package io.quantide.http;

import org.jspecify.annotations.NullMarked;
