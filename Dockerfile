FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv
WORKDIR /source
COPY . .
RUN UV_PROJECT_ENVIRONMENT=/opt/shindocam uv sync --frozen --no-dev --no-editable

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home shindocam && install -d -o shindocam -m 700 /data
COPY --from=build /opt/shindocam /opt/shindocam
ENV PATH=/opt/shindocam/bin:$PATH SHINDOCAM_DATA=/data
USER 10001
VOLUME /data
EXPOSE 8000
CMD ["shindocam", "serve", "--host", "0.0.0.0"]
