#include <fmt/format.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>

#include <utility>

#include "dofsp.grpc.pb.h"
#include "net/grpc_settings.h"
#include "net/transport.h"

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

std::string bind_failure() {
  const auto said = [](const char* words) {
    return last_grpc_log.find(words) != std::string::npos;
  };
  if (said("already in use")) return "the port is in use; stop what holds it, or choose another";
  if (said("Permission denied")) return "this user may not bind that port; choose one above 1023";
  return "it is not an address of this host, or the port is in use; give --listen, such as "
         "0.0.0.0:PORT";
}

}  // namespace

struct Listener::Parts {
  Service service;
  std::unique_ptr<grpc::Server> server{};
};

Listener::Listener(const Identity& identity, const std::string& address, Duration timeout,
                   std::function<void(Incoming&)> handle) {
  start_grpc();
  parts_.reset(new Parts{Service(std::move(handle))});
  // TLS makes the caller prove that it holds its key. Whether the job pins that key is checked
  // for each call, where a refusal can say why; a TLS alert reaches the caller as "socket closed".
  grpc::SslServerCredentialsOptions tls(
      GRPC_SSL_REQUEST_AND_REQUIRE_CLIENT_CERTIFICATE_BUT_DONT_VERIFY);
  tls.pem_key_cert_pairs.push_back({identity.private_pem(), identity.public_key().pem()});
  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  for (const auto& [name, value] : grpc_settings(timeout)) builder.AddChannelArgument(name, value);
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, 32);
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 60'000);
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
                             static_cast<int>(timeout.count()));
  builder.AddListeningPort(address, grpc::SslServerCredentials(tls));
  builder.RegisterService(&parts_->service);
  parts_->server = builder.BuildAndStart();
  if (!parts_->server)
    throw InputError(fmt::format("cannot listen on {}: {}", address, bind_failure()));
}

Listener::~Listener() {
  parts_->server->GetHealthCheckService()->Shutdown();
  // Runs that are nearly done may finish. The rest are cancelled.
  parts_->server->Shutdown(std::chrono::system_clock::now() + std::chrono::seconds(2));
}

}  // namespace dofsp::net
