# Put POSTGRES_PASSWORD in the environment or in a file named .env. There is no default.
services:
  facdesk:
    build: .
    stop_grace_period: 30s
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      DATABASE_URL: postgres://facdesk@postgres/facdesk?sslmode=disable
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD} # apart from the URL, so that it may hold any character
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - facdesk:/data

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: facdesk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=facdesk]
      interval: 5s
      retries: 20
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  facdesk:
  postgres:
