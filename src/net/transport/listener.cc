#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>

#include <thread>
#include <utility>

#include "dofsp.grpc.pb.h"
#include "net/transport/grpc_settings.h"
#include "net/transport/port.h"
#include "net/transport/transport.h"

namespace dofsp::net {
namespace {

using ServerStream = grpc::ServerReaderWriter<Frame, Frame>;

class GrpcIncoming final : public Incoming {
 public:
  GrpcIncoming(grpc::ServerContext& context, ServerStream& stream)
      : context_(context), stream_(stream) {}

  [[nodiscard]] std::string caller() const override {
    const auto certificates =
        context_.auth_context()->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME);
    return certificates.size() == 1 ? std::string(certificates[0].begin(), certificates[0].end())
                                    : "";
  }
  bool read(Frame& frame) override { return stream_.Read(&frame); }
  bool write(const Frame& frame) override { return stream_.Write(frame); }
  void cancel() override { context_.TryCancel(); }
  bool is_gone() override {
    // gRPC may fail the read a moment before it marks the call.
    for (int tries = 0; tries < 20 && !context_.IsCancelled(); ++tries)
      std::this_thread::sleep_for(Duration(5));
    return context_.IsCancelled();
  }

 private:
  grpc::ServerContext& context_;
  ServerStream& stream_;
};

class Service final : public wire::Node::Service {
 public:
  explicit Service(std::function<void(Incoming&)> handle) : handle_(std::move(handle)) {}

  grpc::Status Talk(grpc::ServerContext* context, ServerStream* stream) override {
    GrpcIncoming call(*context, *stream);
    handle_(call);
    return grpc::Status::OK;
  }

 private:
  std::function<void(Incoming&)> handle_;
};

// gRPC has only a process-wide switch for its health service, so it is put back afterwards.
std::unique_ptr<grpc::Server> start_with_health(grpc::ServerBuilder& builder) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const bool before = grpc::DefaultHealthCheckServiceEnabled();
  grpc::EnableDefaultHealthCheckService(true);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  grpc::EnableDefaultHealthCheckService(before);
  if (!server) throw Error("gRPC could not start; GRPC_VERBOSITY=debug shows why");
  return server;
}

}  // namespace

struct Listener::Parts {
  Duration timeout{};
  std::optional<Service> service;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor;
  std::unique_ptr<grpc::Server> server;
  std::optional<Port> port;
};

Listener::Listener(const std::string& address, Duration timeout)
    : parts_(std::make_unique<Parts>()) {
  parts_->timeout = timeout;
  parts_->port.emplace(address, timeout);
}

void Listener::start(const Identity& identity, std::function<void(Incoming&)> handle,
                     const Reporter& report) {
  start_grpc();
  const Duration timeout = parts_->timeout;
  // TLS makes the caller prove that it holds its key. Whether the job pins that key is checked
  // for each call, where a refusal can say why; a TLS alert reaches the caller as "socket closed".
  grpc::SslServerCredentialsOptions tls(
      GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_BUT_DONT_VERIFY);
  tls.pem_key_cert_pairs.push_back({identity.private_pem(), identity.public_key().pem()});
  grpc::ServerBuilder builder;
  for (const auto& [name, value] : grpc_settings(timeout)) builder.AddChannelArgument(name, value);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, 32);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
                             static_cast<int>(timeout.count()));
  parts_->acceptor = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
      grpc::SslServerCredentials(tls));
  builder.RegisterService(&parts_->service.emplace(std::move(handle)));
  parts_->server = start_with_health(builder);
  const auto connected = [acceptor = parts_->acceptor.get()](int listener, int socket) {
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection{
        listener, socket, {}};
    acceptor->HandleNewConnection(&connection);
  };
  parts_->port->open(connected, report);
}

Listener::~Listener() {
  parts_->port.reset();
  if (!parts_->server) return;
  parts_->server->GetHealthCheckService()->Shutdown();
  // Runs that are nearly done may finish. The rest are cancelled.
  parts_->server->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(2));
}

}  // namespace dofsp::net
