import { csrfHeaders } from "./page.js";

const place = document.getElementById("api-docs");

SwaggerUIBundle({
  domNode: place,
  url: place.dataset.schema,
  deepLinking: true,
  // Only the operations in view are drawn, so the browser cannot search the page.
  filter: true,
  defaultModelsExpandDepth: -1,
  validatorUrl: null,
  requestInterceptor: (request) => ({
    ...request,
    headers: { ...request.headers, ...csrfHeaders() },
  }),
});
